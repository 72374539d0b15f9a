using EegFoundation.Recordings;

namespace EegFoundation.PretextTasks;

/// <summary>The numbers behind a picture of what a task has learned. <paramref name="Name"/> names its files.</summary>
internal abstract record TaskFigure(string Name, string Title);

/// <summary>Signals over time, in panels one above the other.</summary>
internal sealed record TraceFigure(string Name, string Title, double RateHz, IReadOnlyList<TracePanel> Panels)
    : TaskFigure(Name, Title);

internal sealed record TracePanel(IReadOnlyList<(string Label, float[] Values)> Traces, IReadOnlyList<TimeRange> Masked);

/// <summary>Square maps of time against time, side by side.</summary>
internal sealed record MapFigure(string Name, string Title, double DurationS, IReadOnlyList<(string Label, float[][] Rows)> Maps)
    : TaskFigure(Name, Title);
