namespace EegFoundation.Recordings.Labels;

/// <summary>What a label file's times are.</summary>
internal enum TimeAxis
{
    /// <summary>Time since the file's own start, if it has one, and otherwise since the recording's.</summary>
    Elapsed,

    /// <summary>Clock times, which mean nothing without the recording's start.</summary>
    Clock,

    /// <summary>Times from within an hour after 0:00:00, without a date: only the recording can tell which they are.</summary>
    Either,
}
