using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Losses;

/// <summary>
/// The loss of contrastive predictive coding (van den Oord et al. 2018): −log(exp(p · h⁺) / Σ exp(p · h)), for a prediction p,
/// where h runs over the true future embedding h⁺ and its negatives.
/// </summary>
public static class CpcLoss
{
    /// <summary>
    /// Both are <c>[batch, steps ahead, width]</c>. The next samples in the batch are the negatives, as far as it has any.
    /// </summary>
    public static Tensor Compute(Tensor predictions, Tensor targets, int negatives)
    {
        var candidates = (int)Math.Min(negatives + 1, targets.shape[0]);
        var scores = Enumerable.Range(0, candidates).Select(shift => (predictions * targets.roll(-shift, 0)).sum(dim: 2));
        return InfoNceLoss.FromLogits(stack(scores, 2));
    }
}
