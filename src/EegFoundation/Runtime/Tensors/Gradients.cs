using static TorchSharp.torch;

namespace EegFoundation.Runtime;

internal static class Gradients
{
    [ThreadStatic]
    private static Tensor[]? handedOver;

    /// <summary>
    /// Runs a backward function in a dispose scope of its own, and disposes <paramref name="incoming"/>. It lets go of the
    /// last call's gradients: libtorch has taken them over, but their handles would hold the memory until the step ends. It
    /// holds this call's, since on a GPU libtorch calls from a thread that has no scope to keep them from the finaliser.
    /// </summary>
    public static List<Tensor> HandOver(Tensor incoming, Func<Tensor[]> compute)
    {
        using var scope = NewDisposeScope();
        using var spent = incoming;
        Array.ForEach(handedOver ?? [], gradient => gradient.Dispose());
        handedOver = compute();
        return [.. handedOver.Select(gradient => gradient.MoveToOuterDisposeScope())];
    }
}
