using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>
/// The noise of Yang et al. 2023. Each channel is, with probability ½, given fast noise, slow noise, both or neither. Both are
/// uniform; the slow one has a new value every 100 samples and is interpolated between them.
/// </summary>
public sealed record MixedNoise : Augmentation
{
    private const int SamplesPerSlowValue = 100;
    private const double ExtraUv = 100;

    /// <summary>The noise's amplitude, as a share of the channel's peak-to-peak range plus 100 µV; 0.05 by default.</summary>
    [Range(0, 10d)]
    public double Amplitude { get; init; } = 0.05;

    /// <summary>The result is clipped to plus and minus this; 250 µV by default.</summary>
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double ClipUv { get; init; } = 250;

    /// <inheritdoc/>
    public override Tensor Apply(Batch batch)
    {
        var signals = batch.Signals;
        var random = batch.Random;
        var (channels, samples) = (signals.shape[1], signals.shape[2]);
        var amplitude =
            (signals.amax([2], keepdim: true) - signals.amin([2], keepdim: true) + (batch.Microvolt * ExtraUv)) * Amplitude;
        var coins = random.Integers(0, 1, 3, channels, 1).unbind(1); // any noise, fast, slow
        var knots = random.Uniform(-1, 1, channels, Math.Max(2, samples / SamplesPerSlowValue));
        var slow = nn.functional.interpolate(knots, [samples], mode: InterpolationMode.Linear, align_corners: true);
        var noise = (random.Uniform(-1, 1, channels, samples) * coins[1]) + (slow * coins[2]);
        return (signals + (noise * (amplitude * coins[0]))).clamp(batch.Microvolt * -ClipUv, batch.Microvolt * ClipUv);
    }
}
