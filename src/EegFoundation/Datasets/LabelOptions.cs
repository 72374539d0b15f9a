using System.ComponentModel.DataAnnotations;
using EegFoundation.Recordings;

namespace EegFoundation.Datasets;

/// <summary>
/// How annotations become labelled windows (config section <c>data.labels</c>). Changing it prepares nothing anew.
/// </summary>
public sealed record LabelOptions
{
    /// <summary>The length of a labelled window in seconds; 30 by default.</summary>
    [Range(0.01, 86400)]
    public double WindowS { get; init; } = 30;

    internal IReadOnlyList<string> ClassNames { get; } = SleepStages.Names;
}
