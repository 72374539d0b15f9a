using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Training.Monitors;

/// <summary>What the monitors measure in a run that is long enough to afford it. A shorter run gets less.</summary>
public sealed record MonitorLimits
{
    /// <summary>The most measurements in a run; 10 by default.</summary>
    [Range(0, 100_000)]
    public int Times { get; init; } = 10;

    /// <summary>The most windows for RankMe, the recording's identity and kNN; 1024 by default.</summary>
    [Range(8, 1 << 20)]
    public int Windows { get; init; } = 1024;

    /// <summary>The most windows whose views are compared; 256 by default.</summary>
    [Range(8, 16384)]
    public int ViewedWindows { get; init; } = 256;

    /// <summary>The most views of each of those; 4 by default.</summary>
    [Range(2, 100)]
    public int Views { get; init; } = 4;
}
