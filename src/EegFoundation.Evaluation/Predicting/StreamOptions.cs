using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Evaluation.Predicting;

/// <summary>The signal that a <see cref="StreamingPredictor"/> will get, and how long it may wait before it answers.</summary>
/// <param name="RateHz">Samples a second, the same for every channel.</param>
/// <param name="Channels">The names of the channels, in the order in which their samples come.</param>
public sealed record StreamOptions([property: Range(1.0, 1e6)] double RateHz, IReadOnlyList<string> Channels)
{
    /// <summary>The unit of every channel; <c>uV</c> by default, and <c>none</c> if it is no voltage.</summary>
    public string Unit { get; init; } = "uV";

    /// <summary>Seconds of signal after a window that the filters see, since they also run backwards; 5 by default.</summary>
    [Range(0.0, 600.0)]
    public double LookAheadS { get; init; } = 5;

    /// <summary>Later windows to wait for, which a classifier that uses neighbours then sees; none by default.</summary>
    [Range(0, 1000)]
    public int LaterWindows { get; init; }

    /// <summary>Seconds of the past that give each channel's scale and the classifier's context; 12 hours by default.</summary>
    [Range(1.0, 7 * 24 * 3600.0)]
    public double HistoryS { get; init; } = 12 * 3600;
}
