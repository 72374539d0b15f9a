using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>
/// Adds steady sine waves, as mains leaves them when it is folded back by the sampling rate. A window's channels share each
/// line's frequency and phase, as they share an amplifier.
/// </summary>
public sealed record NarrowLines : Augmentation, IValidatableObject
{
    private const double HalfBandHz = 1;

    /// <summary>The most lines in a window; 2 by default.</summary>
    [Range(1, 100)]
    public int Count { get; init; } = 2;

    /// <summary>The chance of each of them; 0.6 by default.</summary>
    [Range(0, 1d)]
    public double Probability { get; init; } = 0.6;

    /// <summary>The lowest frequency; 14 Hz by default, above the peaks of alpha and most spindles.</summary>
    [Range(0.01, 1e4)]
    public double MinHz { get; init; } = 14;

    /// <summary>The highest frequency; 44 Hz by default. A line at or above Nyquist is left out.</summary>
    [Range(0.01, 1e4)]
    public double MaxHz { get; init; } = 44;

    /// <summary>
    /// A line's root mean square is uniform from 0 to this many times that of the signal within 1 Hz of it; 8 by default.
    /// </summary>
    [Range(0, 1000d)]
    public double MaxRatio { get; init; } = 8;

    /// <inheritdoc/>
    public override Tensor Apply(Batch batch)
    {
        var signals = batch.Signals;
        var random = batch.Random;
        var samples = signals.shape[2];
        var frequencies = random.Uniform(MinHz, MaxHz, Count, 1); // [batch, lines, 1]
        var isPresent = random.Uniform(0, 1, Count, 1).lt(Probability) & frequencies.lt(batch.RateHz / 2);
        var ratios = random.Uniform(0, MaxRatio, Count, 1) * isPresent;
        var phases = random.Uniform(0, 2 * Math.PI, Count, 1);

        // A short window's bins are wider than the band, and one must still fall into it.
        var binsHz = Spectra.BinsHz(samples, batch.RateHz, signals.device);
        var isNear = (binsHz - frequencies).abs().le(Math.Max(HalfBandHz, batch.RateHz / samples / 2)); // [batch, lines, bins]
        var nearPower = (Spectra.Power(signals).unsqueeze(2) * isNear.unsqueeze(1)).sum(3, keepdim: true);

        // By Parseval the band's mean square is 2 · power / samples², and a sine's is half its amplitude squared.
        var amplitudes = nearPower.sqrt() * (2.0 / samples) * ratios.unsqueeze(1); // [batch, channels, lines, 1]
        var angles = arange(samples, ScalarType.Float32, signals.device) * (2 * Math.PI / batch.RateHz);
        var sines = (frequencies * angles).add_(phases).sin_(); // [batch, lines, samples]
        return signals + (amplitudes * sines.unsqueeze(1)).sum(dim: 2);
    }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        MinHz <= MaxHz ? [] : [new ValidationResult("min_hz must not exceed max_hz.")];
}
