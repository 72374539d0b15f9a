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
    /// Targets from the teacher's logits, [batch, views, prototypes], that use every prototype about equally, by the
    /// Sinkhorn-Knopp algorithm as in DINOv2 (Oquab et al. 2023). Only ratios matter until the last division, which makes each
    /// row a distribution.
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
        var views = studentLogits.shape[1];
        var globals = targets.shape[1];
        var studentLogProbabilities = (studentLogits / temperature).log_softmax(2);
        var crossEntropies = -targets.bmm(studentLogProbabilities.transpose(1, 2)).mean([0]); // [globals, views]

        // The diagonal pairs a view with itself, and is left out.
        var globalPairs = crossEntropies.narrow(1, 0, globals);
        var globalLoss = (globalPairs.sum() - globalPairs.trace()) / (globals * (globals - 1));
        if (views == globals)
        {
            return globalLoss;
        }

        var localLoss = crossEntropies.narrow(1, globals, views - globals).mean();
        return (globalLoss + localLoss) / 2;
    }
}
