using System.ComponentModel.DataAnnotations;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;

namespace EegFoundation.Datasets;

/// <summary>What to take from a data set's files (config section <c>data</c>).</summary>
public sealed record DataOptions : IValidatableObject
{
    /// <summary>
    /// The channels to use, in any spelling; a derivation such as C3-M2 is computed if need be. Empty, the default, takes every
    /// EEG channel and no other.
    /// </summary>
    public IReadOnlyList<string> Channels { get; init; } = [];

    /// <summary>
    /// Whether an electrode that <see cref="Channels"/> names alone keeps that name under any reference, so that C3-LE and C3-M2
    /// both count as C3. It is off by default, and on for an imported model.
    /// </summary>
    public bool AnyReference { get; init; }

    /// <summary>
    /// The true unit of every channel, where the files' is wrong or unknown: V, mV, uV, nV, or <c>none</c> for arbitrary units.
    /// </summary>
    public string? Unit { get; init; }

    /// <summary>The same for single channels, by label. It comes before <see cref="Unit"/>.</summary>
    public IReadOnlyDictionary<string, string> ChannelUnits { get; init; } = new Dictionary<string, string>();

    /// <summary>What <c>.npy</c> files hold; without it they are not read.</summary>
    public ArrayOptions Arrays { get; init; } = new();

    /// <summary>What label files leave unsaid.</summary>
    public LabelFileOptions LabelFiles { get; init; } = new();

    /// <summary>
    /// How often each of a manifest's data sets is drawn in pretraining, relative to the others; 1 for one that is not named. By
    /// default every hour of signal counts the same.
    /// </summary>
    public IReadOnlyDictionary<string, double> Weights { get; init; } = new Dictionary<string, double>();

    /// <summary>Minutes of wake to keep before the first and after the last sleep epoch. By default all is kept.</summary>
    [Range(0, double.MaxValue)]
    public double? TrimWakeMinutes { get; init; }

    /// <summary>Whether a file that cannot be read stops the run. By default it is reported and left out.</summary>
    public bool Strict { get; init; }

    /// <summary>Which windows carry which class.</summary>
    public LabelOptions Labels { get; init; } = new();

    internal string? UnitOf(Channel channel) =>
        ChannelUnits
            .FirstOrDefault(entry =>
                ChannelName.AreSame(entry.Key, channel.Label) || ChannelName.AreSame(entry.Key, channel.Name))
            .Value
        ?? Unit;

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        ChannelUnits
            .Values.Append(Unit ?? VoltageUnit.None)
            .Where(unit => unit != VoltageUnit.None && VoltageUnit.Microvolts(unit) is null)
            .Select(unit => new ValidationResult(
                $"{(unit == Unit ? "unit" : "channel_units")} is '{unit}'; it must be V, mV, uV, nV or none."))
            .Concat(
                Weights
                    .Where(entry => !(entry.Value >= 0))
                    .Select(entry => new ValidationResult($"weights of '{entry.Key}' must be at least 0.")));
}
