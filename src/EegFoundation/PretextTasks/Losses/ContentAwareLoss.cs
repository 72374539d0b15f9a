using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Losses;

/// <summary>
/// BrainBERT's loss (Wang et al. 2023; Jäger 2023, equations 4.2 and 4.3): the mean absolute error of the masked values, plus
/// α times that of those above γ. <see cref="Sums"/> belongs in a task's forward pass, and <see cref="Compute"/> in its loss.
/// </summary>
public static class ContentAwareLoss
{
    /// <summary>
    /// For each sample, the sum and the count of the masked errors, and of those at large values: [batch, 4]. With
    /// <paramref name="countAllLarge"/>, the last count takes in the large values that are not masked.
    /// </summary>
    public static Tensor Sums(Tensor rebuilt, Tensor picture, Tensor masked, double gamma, bool countAllLarge = false)
    {
        var errors = (rebuilt - picture).abs();
        var all = masked.expand_as(picture);
        var large = picture.abs().gt(gamma);
        var scored = all & large;
        var counted = countAllLarge ? large : scored;
        static Tensor PerSample(Tensor values) => values.flatten(1).sum(dim: 1).@float();
        Tensor[] terms = [errors * all, all, errors * scored, counted];
        return stack(terms.Select(PerSample), 1);
    }

    /// <summary>The means are over the masked values of the whole batch; one over none is 0.</summary>
    public static Tensor Compute(Tensor sums, double alpha)
    {
        var total = sums.sum(dim: 0);
        var maskedTerm = total[0] / total[1].clamp_min(1);
        var contentAwareTerm = alpha * total[2] / total[3].clamp_min(1);
        return maskedTerm + contentAwareTerm;
    }
}
