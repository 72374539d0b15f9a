using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Losses;

/// <summary>
/// DINO's loss (Caron et al. 2021): −Σ Pₜ log Pₛ, from the teacher's distribution over prototypes for one view and the
/// student's for another.
/// </summary>
public static class DinoLoss
{
    private const int SinkhornRounds = 3;

    /// <summary>
    /// Targets from the teacher's logits, [batch, views, prototypes], that use every prototype about equally. Only ratios matter
    /// until the last division, which makes each row a distribution.
    /// </summary>
    public static Tensor Sinkhorn(Tensor logits, double temperature)
    {
        var weights = ((logits - logits.max()) / temperature).exp_().clamp_min_(1e-30);
        for (var round = 0; round < SinkhornRounds; round++)
        {
            weights.div_(weights.sum([0L, 1], keepdim: true));
            weights.div_(weights.sum(2, keepdim: true));
        }

        return weights;
    }

    /// <summary>Targets from the teacher's logits, centred and sharpened: softmax((logits − center) / temperature).</summary>
    public static Tensor Centered(Tensor logits, Tensor center, double temperature) =>
        ((logits - center) / temperature).softmax(2);

    /// <summary>
    /// Half the mean cross-entropy of the pairs of different global views, and half that of the global-local pairs. The student's
    /// logits, [batch, views, prototypes], start with the global views, in the order of the <paramref name="targets"/>.
    /// </summary>
    public static Tensor Compute(Tensor studentLogits, Tensor targets, double temperature)
    {
        var (views, globals) = (studentLogits.shape[1], targets.shape[1]);
        var pairs = -targets.bmm((studentLogits / temperature).log_softmax(2).transpose(1, 2)).mean([0]); // [globals, views]
        var global = pairs.narrow(1, 0, globals);
        var globalLoss = (global.sum() - global.trace()) / (globals * (globals - 1));
        return views == globals ? globalLoss : (globalLoss + pairs.narrow(1, globals, views - globals).mean()) / 2;
    }
}
