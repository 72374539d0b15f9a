using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Training.Monitors;

/// <summary>What is measured during pretraining (config section <c>monitors</c>). None of it changes the weights.</summary>
public sealed record MonitorOptions
{
    /// <summary>How often, evenly spread and last at the run's end; 10 by default, and 0 for never.</summary>
    [Range(0, 100_000)]
    public int Times { get; init; } = 10;

    /// <summary>
    /// Windows for RankMe and the recording's identity, and at most for the validation loss and each side of kNN; 1024 by
    /// default.
    /// </summary>
    [Range(8, 1 << 20)]
    public int Windows { get; init; } = 1024;

    /// <summary>Windows whose views give LiDAR, alignment and uniformity; 256 by default. LiDAR cannot exceed it.</summary>
    [Range(8, 16384)]
    public int ViewedWindows { get; init; } = 256;

    /// <summary>Views of each of those; 4 by default.</summary>
    [Range(2, 100)]
    public int Views { get; init; } = 4;

    /// <summary>
    /// After the warm-up, a RankMe below this (or half the embedding's width) is reported as a collapse; 5 by default.
    /// </summary>
    [Range(0, 1e6)]
    public double CollapseRank { get; init; } = 5;

    /// <summary>Monitors of your own, each with a column; none by default.</summary>
    public IReadOnlyList<EncoderMonitorOptions> Custom { get; init; } = [];
}
