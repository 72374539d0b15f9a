using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets;

namespace EegFoundation.Models;

/// <summary>How a model reads a raw recording.</summary>
public sealed record ReadingOptions
{
    /// <summary>A time in seconds at which a window starts, for scoring that is off the grid from 0; 0 by default.</summary>
    [Range(0, 1e9)]
    public double StartS { get; init; }

    /// <summary>
    /// The channels to read; by default those that the classifier learned from or the model's run asked for, or else every EEG
    /// channel. For a <c>.npy</c> file, the names of its rows.
    /// </summary>
    public IReadOnlyList<string> Channels { get; init; } = [];

    /// <summary>
    /// The true unit of those channels, as <c>data.unit</c> gives it; by default that of the model's run, or else the file's.
    /// </summary>
    public string? Unit { get; init; }

    /// <summary>
    /// The rate of a <c>.npy</c> file, which does not state it; by default the run's <c>data.arrays.rate_hz</c>.
    /// </summary>
    [Range(0, 1e6, MinimumIsExclusive = true)]
    public double? RateHz { get; init; }

    /// <summary>The settings of a model's run, with these laid over them.</summary>
    internal DataOptions Over(DataOptions data) =>
        data with
        {
            Unit = Unit ?? data.Unit,
            ChannelUnits = Unit is null ? data.ChannelUnits : new Dictionary<string, string>(),
        };
}
