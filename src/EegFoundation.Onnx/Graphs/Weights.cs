using static TorchSharp.torch;

namespace EegFoundation.Onnx.Graphs;

/// <summary>The part of a state dict that belongs to one module.</summary>
internal sealed record Weights(IReadOnlyDictionary<string, Tensor> State, string Prefix = "")
{
    public Tensor this[string name] => State[Prefix + name];

    public Tensor? Find(string name) => State.GetValueOrDefault(Prefix + name);

    public Weights Of(string module) => this with { Prefix = $"{Prefix}{module}." };

    public bool Has(string module) => State.Keys.Any(key => key.StartsWith(Of(module).Prefix, StringComparison.Ordinal));
}
