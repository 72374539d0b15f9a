using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

/// <summary>
/// Moves parameters into one buffer, and each of their moments into another. They stay tensors of their own, as views of those,
/// so that a few kernels can update many neighbours at once.
/// </summary>
internal sealed class FlatWeights : IDisposable
{
    // Each tensor starts at a multiple of 256 bytes, as a GPU's fastest matrix kernels need.
    private const int Alignment = 64;
    private readonly List<long> starts = [0];
    private readonly Tensor weights;
    private readonly Tensor[] moments;
    private readonly Tensor padding;

    /// <summary>Takes float32 parameters of one device. Their moments start as zeros.</summary>
    public FlatWeights(IReadOnlyList<Parameter> parameters, int momentCount)
    {
        using var scope = NewDisposeScope();
        using var noGradient = no_grad();
        foreach (var parameter in parameters)
        {
            starts.Add(starts[^1] + ((parameter.numel() + Alignment - 1) / Alignment * Alignment));
        }

        Tensor Zeros(long count) => zeros(count, ScalarType.Float32, parameters[0].device).DetachFromDisposeScope();
        weights = Zeros(starts[^1]);
        padding = Zeros(Alignment);
        moments = [.. Enumerable.Range(0, momentCount).Select(_ => Zeros(starts[^1]))];
        foreach (var (place, parameter) in parameters.Index())
        {
            parameter.set_(View(weights, place, parameter).copy_(parameter));
        }
    }

    /// <summary>The moments of the parameter at a place, in the caller's dispose scope.</summary>
    public Tensor[] MomentsOf(int place, Tensor parameter)
    {
        using var scope = NewDisposeScope();
        return Array.ConvertAll(moments, moment => View(moment, place, parameter).MoveToOuterDisposeScope());
    }

    /// <summary>The neighbours from <paramref name="first"/> on, one for each of the gradients, as if they were one.</summary>
    public (Tensor Weights, Tensor Gradient, Tensor[] Moments) Join(int first, IReadOnlyList<Tensor> gradients)
    {
        Tensor Part(Tensor buffer) => buffer.narrow(0, starts[first], starts[first + gradients.Count] - starts[first]);
        var padded = gradients.SelectMany(gradient =>
            gradient.numel() % Alignment is > 0 and var used
                ? [gradient.flatten(), padding.narrow(0, 0, Alignment - used)]
                : new[] { gradient.flatten() });
        return (Part(weights), cat([.. padded]), Array.ConvertAll(moments, Part));
    }

    public void Dispose() => Array.ForEach([weights, padding, .. moments], buffer => buffer.Dispose());

    private Tensor View(Tensor buffer, int place, Tensor like) => buffer.narrow(0, starts[place], like.numel()).view(like.shape);
}
