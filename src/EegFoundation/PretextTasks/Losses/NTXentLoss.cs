using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Losses;

/// <summary>
/// The normalised temperature-scaled cross-entropy of SimCLR (Chen et al. 2020): for views i and j of a window,
/// −log(exp(cos(zᵢ, zⱼ) / τ) / Σ exp(cos(zᵢ, zₖ) / τ)), where k runs over all views of the batch but i.
/// </summary>
public static class NTXentLoss
{
    /// <summary>The mean over both views, each <c>[batch, width]</c>.</summary>
    public static Tensor Compute(Tensor first, Tensor second, double temperature)
    {
        var both = cat([first, second]);
        var own = eye(both.shape[0], dtype: ScalarType.Bool, device: both.device);
        var logits = InfoNceLoss.Logits(both, both, temperature).masked_fill(own, float.NegativeInfinity);

        // A view's positive lies one batch further on; rolling brings it onto the diagonal.
        return InfoNceLoss.DiagonalCrossEntropy(logits.roll(first.shape[0], 1));
    }
}
