using static TorchSharp.torch;

namespace EegFoundation.Runtime;

internal static class Gradients
{
    [ThreadStatic]
    private static Tensor[]? handedOver;

    /// <summary>
    /// The result of a backward function that runs in a dispose scope of its own. It lets go of the last call's gradients:
    /// libtorch has taken them over, but their handles would hold the memory until the step ends. It holds this call's, since
    /// on a GPU libtorch calls from a thread that has no scope to keep them from the finaliser.
    /// </summary>
    public static List<Tensor> HandOver(Func<Tensor[]> compute)
    {
        Array.ForEach(handedOver ?? [], gradient => gradient.Dispose());
        handedOver = compute();
        return [.. handedOver.Select(gradient => gradient.MoveToOuterDisposeScope())];
    }
}
