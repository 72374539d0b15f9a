using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks;

internal static class CrossedCosine
{
    /// <summary>
    /// Of two views' predictions and then their two targets, the mean cosine of each prediction with the other view's target,
    /// which gets no gradient.
    /// </summary>
    public static Tensor Mean(Tensor[] outputs) =>
        (cat([outputs[0], outputs[1]]).UnitRows() * cat([outputs[3], outputs[2]]).detach().UnitRows()).sum(dim: 1).mean();
}
