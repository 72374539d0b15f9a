using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Preprocessing;

/// <summary>How a recording is filtered, resampled, checked and scaled, in that order.</summary>
public sealed record PreprocessingOptions : IValidatableObject
{
    /// <summary>The rate that every channel is resampled to. Default 100; from 1 to 20,000.</summary>
    [Range(1.0, 20_000.0)]
    public double RateHz { get; init; } = 100;

    /// <summary>The lower edge of the pass band, or null for none. Default 0.4; at least 0.01.</summary>
    [Range(0.01, double.MaxValue)]
    public double? HighPassHz { get; init; } = 0.4;

    /// <summary>The upper edge of the pass band, or null for none. Default 35; at least 0.01.</summary>
    [Range(0.01, double.MaxValue)]
    public double? LowPassHz { get; init; } = 35;

    /// <summary>The order of the Butterworth filter, which runs forwards and then backwards. Default 4; from 1 to 12.</summary>
    [Range(1, 12)]
    public int FilterOrder { get; init; } = 4;

    /// <summary>
    /// Frequencies to remove; those at or above a channel's Nyquist frequency are skipped. Default 50, 60, 62.5.
    /// </summary>
    [Range(1.0, double.MaxValue)]
    public IReadOnlyList<double> NotchesHz { get; init; } = [50, 60, 62.5];

    /// <summary>A notch's frequency over its width. Default 30; from 1 to 1,000.</summary>
    [Range(1.0, 1000.0)]
    public double NotchQ { get; init; } = 30;

    /// <summary>How each channel is scaled. Default <see cref="Scaling.Robust"/>.</summary>
    public Scaling Scaling { get; init; } = Scaling.Robust;

    /// <summary>
    /// The limit on scaled values either side of zero, or null. Only robust and z-score scaling use it. Default 20.
    /// </summary>
    [Range(0.0, double.MaxValue, MinimumIsExclusive = true)]
    public double? Clip { get; init; } = 20;

    /// <summary>
    /// Rejects each second in which a filtered channel is further than this from zero. Off if null, and for a channel whose
    /// unit is no voltage. Default 1,000.
    /// </summary>
    [Range(0.0, double.MaxValue, MinimumIsExclusive = true)]
    public double? RejectAboveUv { get; init; } = 1000;

    /// <summary>Rejects stretches in which a raw channel is constant for at least this long. Off if null. Default 5.</summary>
    [Range(0.0, double.MaxValue, MinimumIsExclusive = true)]
    public double? RejectFlatS { get; init; } = 5;

    /// <summary>Whether prepared samples are still unscaled, and each window is scaled as it is read.</summary>
    internal bool ScalesWindows => Scaling == Scaling.WindowPercentile;

    /// <summary>Whether release 0.1 does not know these settings.</summary>
    internal bool NeedsFormat2 => Scaling is Scaling.HundredMicrovolts or Scaling.WindowPercentile;

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (HighPassHz >= LowPassHz)
        {
            yield return new(FormattableString.Invariant(
                $"high_pass_hz is {HighPassHz}; it must be below low_pass_hz, which is {LowPassHz}."));
        }

        if (!Enum.IsDefined(Scaling))
        {
            yield return new($"scaling is {Scaling}; it must be robust, z_score, none, hundred_microvolts or window_percentile.");
        }
    }
}
