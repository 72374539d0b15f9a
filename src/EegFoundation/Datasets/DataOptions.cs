using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Datasets;

/// <summary>What to take from a data set's files (config section <c>data</c>).</summary>
public sealed record DataOptions
{
    /// <summary>The channels to use, by label. Empty, the default, takes every EEG channel and no other.</summary>
    public IReadOnlyList<string> Channels { get; init; } = [];

    /// <summary>Minutes of wake to keep before the first and after the last sleep epoch. By default all is kept.</summary>
    [Range(0, double.MaxValue)]
    public double? TrimWakeMinutes { get; init; }

    /// <summary>Whether a file that cannot be read stops the run. By default it is reported and left out.</summary>
    public bool Strict { get; init; }

    /// <summary>Which windows carry which class.</summary>
    public LabelOptions Labels { get; init; } = new();
}
