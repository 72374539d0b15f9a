using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Losses;

/// <summary>
/// CBraMod's squared error at masked patches (Wang et al. 2025), over that of predicting zero: Σ ‖x̂ − x‖² / Σ ‖x‖². The
/// divisor is ours; it has no gradient, and makes the loss read the same under any scaling of the signal.
/// </summary>
public static class MaskedPatchLoss
{
    private const double Least = 1e-8;

    /// <summary>
    /// Each window's error, and that of zeros: [batch, 2]. Values are [batch, patches, values], and the mask [batch, patches].
    /// </summary>
    public static Tensor Sums(Tensor predicted, Tensor targets, Tensor masked)
    {
        Tensor OverMasked(Tensor errors) => (errors.square().sum(dim: 2) * masked).sum(dim: 1);
        return stack([OverMasked(predicted.AtLeastFloat() - targets), OverMasked(targets)], 1);
    }

    /// <summary>The loss of a batch's <see cref="Sums"/>.</summary>
    public static Tensor Compute(Tensor sums) => sums.select(1, 0).sum() / sums.select(1, 1).sum().detach().clamp_min(Least);

    /// <summary>The amplitude spectra of [batch, patches, samples], with mean 0 and variance 1 in each window.</summary>
    public static Tensor StandardSpectra(Tensor patches)
    {
        var amplitudes = fft.rfft(patches).abs();
        var centred = amplitudes - amplitudes.mean([1L, 2], keepdim: true);
        return centred / centred.square().mean([1L, 2], keepdim: true).sqrt().clamp_min(Least);
    }
}
