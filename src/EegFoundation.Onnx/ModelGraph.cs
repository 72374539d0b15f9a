using EegFoundation.Encoders;
using EegFoundation.Onnx.Encoders;
using EegFoundation.Onnx.Graphs;
using EegFoundation.Onnx.Heads;
using static TorchSharp.torch;

namespace EegFoundation.Onnx;

/// <summary>An encoder and perhaps a head, for windows that usually have <paramref name="Samples"/> samples.</summary>
internal sealed record ModelGraph(EncoderGraph Network, HeadGraph? Head, int Samples)
{
    public Encoder Encoder => Network.Encoder;

    public Axis ChannelAxis => new("channels", Encoder.Options.NeedsMontage ? Encoder.Input.Montage!.Count : Head?.Channels);

    public Axis SampleAxis => new("samples", Encoder.HasFixedLength ? Samples : null);

    public IReadOnlyList<string> Outputs => Head is null ? [OnnxNames.Embedding] : [OnnxNames.Embedding, Head.OutputName];

    public byte[] ToBytes(IReadOnlyDictionary<string, string> metadata)
    {
        using var scope = NewDisposeScope();
        var (graph, batch) = (new Graph(), new Axis("batch"));
        var features = new WindowGraph(Network, graph.Input(OnnxNames.Windows, batch, ChannelAxis, SampleAxis), Samples);
        graph.Output(OnnxNames.Embedding, features.Embedding(), batch, new("width", Encoder.JoinedChannels() * Encoder.Width));
        if (Head is not null)
        {
            graph.Output(Head.OutputName, Head.Build(Network, features), batch, new("outputs", Head.OutputCount));
        }

        return graph.ToBytes(metadata);
    }

    /// <summary>The outputs, from the library's own code.</summary>
    public Tensor[] Expected(Tensor windows) =>
        Head is null ? [Encoder.EmbedWhole(windows)] : [Encoder.EmbedWhole(windows), Head.Expected(windows)];
}
