using System.ComponentModel.DataAnnotations;
using EegFoundation.Runtime;

namespace EegFoundation.Training.Monitors;

/// <summary>
/// What is measured during pretraining (config section <c>monitors</c>). None of it changes the weights. Of the first four
/// settings, those that you leave out are chosen to keep the monitors under a tenth of the run; those that you set are kept.
/// </summary>
public sealed record MonitorOptions
{
    private readonly Setting<int> times = new(10);
    private readonly Setting<int> windows = new(1024);
    private readonly Setting<int> viewedWindows = new(256);
    private readonly Setting<int> views = new(4);

    /// <summary>How often, evenly spread and last at the run's end; 0 for never. By default as the run affords.</summary>
    [Range(0, 100_000)]
    public int Times { get => times.Value; init => times = new(value, IsGiven: true); }

    /// <summary>
    /// Windows for RankMe and the recording's identity, and at most for the validation loss and each side of kNN. By default as
    /// the run affords.
    /// </summary>
    [Range(8, 1 << 20)]
    public int Windows { get => windows.Value; init => windows = new(value, IsGiven: true); }

    /// <summary>
    /// Windows whose views give LiDAR, alignment and uniformity; LiDAR cannot exceed it. By default as the run affords.
    /// </summary>
    [Range(8, 16384)]
    public int ViewedWindows { get => viewedWindows.Value; init => viewedWindows = new(value, IsGiven: true); }

    /// <summary>Views of each of those. By default as the run affords.</summary>
    [Range(2, 100)]
    public int Views { get => views.Value; init => views = new(value, IsGiven: true); }

    /// <summary>The most that those four are given where they are left out.</summary>
    public MonitorLimits UpTo { get; init; } = new();

    /// <summary>
    /// After the warm-up, a RankMe below this (or half the embedding's width) is reported as a collapse; 5 by default.
    /// </summary>
    [Range(0, 1e6)]
    public double CollapseRank { get; init; } = 5;

    /// <summary>Monitors of your own, each with a column; none by default.</summary>
    public IReadOnlyList<EncoderMonitorOptions> Custom { get; init; } = [];

    /// <summary>Whether the user has said anything of what to measure.</summary>
    internal bool AsksForSomething() => windows.IsGiven || viewedWindows.IsGiven || views.IsGiven || Custom.Count > 0;

    /// <summary>These options, with <paramref name="amounts"/> for all that were left out.</summary>
    internal MonitorOptions FilledFrom(MonitorLimits amounts) =>
        this with
        {
            Times = times.Or(amounts.Times),
            Windows = windows.Or(amounts.Windows),
            ViewedWindows = viewedWindows.Or(amounts.ViewedWindows),
            Views = views.Or(amounts.Views),
        };
}
