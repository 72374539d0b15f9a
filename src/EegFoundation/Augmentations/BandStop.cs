using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;
using static System.FormattableString;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>
/// Removes a random band from each window, as in SeqCLR (Mohsenvand et al. 2020). The filter is ours: a zero-phase Butterworth of
/// order 2, applied to the window's spectrum.
/// </summary>
public sealed record BandStop : Augmentation
{
    private const double LowestEdgeHz = 0.3;

    /// <summary>The band's width; 5 Hz by default.</summary>
    [Range(0.01, 1000)]
    public double WidthHz { get; init; } = 5;

    /// <summary>The highest centre, if Nyquist allows it; 82.5 Hz by default.</summary>
    [Range(0.01, 1e4)]
    public double MaxCenterHz { get; init; } = 82.5;

    /// <inheritdoc/>
    public override Tensor Apply(Batch batch)
    {
        var highest = Math.Min(MaxCenterHz - (WidthHz / 2), (0.499 * batch.RateHz) - WidthHz);
        if (highest < LowestEdgeHz)
        {
            throw new EegFoundationException(
                Invariant($"band-stop: no band of {WidthHz} Hz fits a signal of {batch.RateHz} Hz."));
        }

        var lowEdgeHz = batch.Random.Uniform(LowestEdgeHz, highest, 1, 1);
        return Remove(batch.Signals, lowEdgeHz / batch.RateHz, WidthHz / batch.RateHz);
    }

    /// <summary>The band's lower edge, [batch, 1, 1], and its width are in cycles a sample.</summary>
    internal static Tensor Remove(Tensor signals, Tensor low, double width)
    {
        var samples = signals.shape[2];

        // The bilinear transform warps a frequency f to tan(π f), which has a pole at Nyquist.
        var warped = (arange((samples / 2) + 1, device: signals.device) * (Math.PI / samples)).clamp_max(1.5707).tan();
        var from = (low * Math.PI).tan();
        var to = ((low + width) * Math.PI).tan();
        var prototypeFrequency = (to - from) * warped / ((from * to) - warped.square());
        var gain = (1 + prototypeFrequency.pow(4)).reciprocal();
        return fft.irfft(fft.rfft(signals) * gain, samples);
    }
}
