using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Losses;

/// <summary>
/// SimSiam's loss (Chen and He 2021): −cos(p, stopgrad(z)). BYOL's (Grill et al. 2020) is 2 plus twice this.
/// </summary>
public static class NegativeCosineSimilarity
{
    /// <summary>The mean over rows of <c>[batch, width]</c>. The targets get no gradient.</summary>
    public static Tensor Compute(Tensor predictions, Tensor targets) =>
        -(predictions.UnitRows() * targets.detach().UnitRows()).sum(dim: 1).mean();

    /// <summary>The mean of each view's prediction against the other view's target.</summary>
    public static Tensor Symmetric(Tensor firstPrediction, Tensor secondPrediction, Tensor firstTarget, Tensor secondTarget) =>
        Compute(cat([firstPrediction, secondPrediction]), cat([secondTarget, firstTarget]));
}
