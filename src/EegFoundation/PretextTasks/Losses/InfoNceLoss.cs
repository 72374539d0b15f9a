using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Losses;

/// <summary>
/// InfoNCE (van den Oord et al. 2018): −log(exp(s⁺) / Σ exp(s)), over the scores of a positive and its negatives.
/// </summary>
public static class InfoNceLoss
{
    /// <summary>
    /// Each query's positive is the key in its own row, and the other keys are its negatives. Both are <c>[batch, width]</c>,
    /// and a score is a cosine over <paramref name="temperature"/>.
    /// </summary>
    public static Tensor Compute(Tensor queries, Tensor keys, double temperature) =>
        DiagonalCrossEntropy(Logits(queries, keys, temperature));

    /// <summary>The mean of <see cref="Compute"/> in both directions.</summary>
    public static Tensor Symmetric(Tensor first, Tensor second, double temperature)
    {
        var logits = Logits(first, second, temperature);
        return (DiagonalCrossEntropy(logits) + DiagonalCrossEntropy(logits.t())) / 2;
    }

    /// <summary>
    /// MoCo's form (He et al. 2020): the negatives are the unit rows of <paramref name="queue"/>, and keys get no gradient.
    /// </summary>
    public static Tensor WithQueue(Tensor queries, Tensor keys, Tensor queue, double temperature)
    {
        var units = queries.UnitRows();
        var positives = (units * keys.detach().UnitRows()).sum(1, keepdim: true);
        return FromLogits(cat([positives, units.matmul(queue.t())], 1) / temperature);
    }

    /// <summary>From scores of your own, <c>[..., 1 + negatives]</c>, with the positive's first.</summary>
    public static Tensor FromLogits(Tensor logits) => -logits.log_softmax(-1).select(-1, 0).mean();

    internal static Tensor Logits(Tensor first, Tensor second, double temperature) =>
        first.UnitRows().matmul(second.UnitRows().t()) / temperature;

    internal static Tensor DiagonalCrossEntropy(Tensor logits) =>
        nn.functional.cross_entropy(logits, arange(logits.shape[0], device: logits.device));
}
