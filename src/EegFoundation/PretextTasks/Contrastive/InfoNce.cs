using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Contrastive;

/// <summary>Losses that pick each row's partner out of the batch, by cosine. Inputs are [batch, width].</summary>
internal static class InfoNce
{
    /// <summary>The mean cross-entropy of finding each row of <paramref name="first"/> in <paramref name="second"/>.</summary>
    public static Tensor OneWay(Tensor first, Tensor second, double temperature) => Diagonal(Logits(first, second, temperature));

    /// <summary>The mean of both directions.</summary>
    public static Tensor Symmetric(Tensor first, Tensor second, double temperature)
    {
        var logits = Logits(first, second, temperature);
        return (Diagonal(logits) + Diagonal(logits.t())) / 2;
    }

    /// <summary>NT-Xent: both views of every other window are negatives.</summary>
    public static Tensor AmongBothViews(Tensor first, Tensor second, double temperature)
    {
        var both = cat([first, second]);
        var own = eye(both.shape[0], dtype: ScalarType.Bool, device: both.device);
        return Diagonal(Logits(both, both, temperature).masked_fill(own, float.NegativeInfinity).roll(first.shape[0], 1));
    }

    /// <summary>The mean cross-entropy of logits, [..., candidates], whose first candidate is the right one.</summary>
    public static Tensor FirstIsRight(Tensor logits) => -logits.log_softmax(-1).select(-1, 0).mean();

    private static Tensor Logits(Tensor first, Tensor second, double temperature) =>
        first.UnitRows().matmul(second.UnitRows().t()) / temperature;

    private static Tensor Diagonal(Tensor logits) =>
        nn.functional.cross_entropy(logits, arange(logits.shape[0], device: logits.device));
}
