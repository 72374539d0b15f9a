using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Preprocessing;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>
/// The band-pass of Yang et al. 2023. Each channel becomes its low band, its high band or their sum, or stays as it is. The
/// filters are causal Butterworth filters of order 1.
/// </summary>
public sealed record TwoBandFilter : Augmentation, IValidatableObject
{
    /// <summary>The low band's two edges; 1 and 5 Hz by default.</summary>
    [Range(0.01, double.MaxValue)]
    public IReadOnlyList<double> LowBandHz { get; init; } = [1, 5];

    /// <summary>The high band's two edges; 30 and 49 Hz by default. An upper edge at or above Nyquist is dropped.</summary>
    [Range(0.01, double.MaxValue)]
    public IReadOnlyList<double> HighBandHz { get; init; } = [30, 49];

    /// <summary>The result is clipped to plus and minus this; 250 µV by default.</summary>
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double ClipUv { get; init; } = 250;

    /// <inheritdoc/>
    public override Tensor Apply(Batch batch)
    {
        var bands = TensorFilters.Causal(batch.Signals, [Design(LowBandHz, batch.RateHz), Design(HighBandHz, batch.RateHz)]);
        var coins = batch.Random.Integers(0, 1, 2, batch.Signals.shape[1], 1).unbind(1);
        var filtered = where((coins[0] + coins[1]).eq(0), batch.Signals, (bands[0] * coins[0]) + (bands[1] * coins[1]));
        return filtered.clamp(batch.Microvolt * -ClipUv, batch.Microvolt * ClipUv);
    }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        new[] { (Key: "low_band_hz", Edges: LowBandHz), (Key: "high_band_hz", Edges: HighBandHz) }
            .Where(band => band.Edges is not [var low, var high] || low >= high)
            .Select(band => new ValidationResult($"{band.Key} must be two rising frequencies."));

    private static SosFilter Design(IReadOnlyList<double> edges, double rateHz)
    {
        var nyquistHz = rateHz / 2;
        if (edges[0] >= nyquistHz)
        {
            throw new EegFoundationException(
                FormattableString.Invariant($"two-band-filter: a band from {edges[0]} Hz lies beyond a signal of {rateHz} Hz."));
        }

        return FilterDesign.BandPass(rateHz, edges[0], edges[1] < nyquistHz ? edges[1] : null, 1);
    }
}
