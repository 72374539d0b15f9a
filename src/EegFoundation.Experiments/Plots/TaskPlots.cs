using EegFoundation.PretextTasks;
using ScottPlot;

namespace EegFoundation.Experiments.Plots;

/// <summary>Draws what a pretext task shows of itself.</summary>
internal static class TaskPlots
{
    /// <summary>What their files' names start with.</summary>
    public const string Prefix = "task-";

    public static Figure Draw(TaskFigure figure) => figure is TraceFigure traces ? Draw(traces) : Draw((MapFigure)figure);

    private static Figure Draw(TraceFigure source)
    {
        var figure = new Figure(Prefix + source.Name, source.Title, 1000, 220);
        foreach (var (index, panel) in source.Panels.Index())
        {
            var heading = index == 0 ? $"{source.Title}; masked stretches are grey" : "";
            var plot = figure.AddPanel(index == source.Panels.Count - 1 ? "time (s)" : "", "scaled signal", heading);
            foreach (var range in panel.Masked)
            {
                plot.Add.HorizontalSpan(range.FromS, range.ToS, Colors.Gray.WithAlpha(0.2)).LineWidth = 0;
            }

            foreach (var (trace, color) in panel.Traces.Zip(Figure.Colors))
            {
                plot.Add.Signal(trace.Values, 1 / source.RateHz, color).LegendText = index == 0 ? trace.Label : "";
            }

            plot.Legend.Orientation = Orientation.Horizontal;
            plot.Axes.SetLimitsX(0, panel.Traces[0].Values.Length / source.RateHz);
        }

        return figure;
    }

    private static Figure Draw(MapFigure source)
    {
        var columns = Math.Min(3, source.Maps.Count);
        var figure = new Figure(Prefix + source.Name, source.Title, 420 * columns, 360, columns);
        foreach (var (label, rows) in source.Maps)
        {
            var plot = figure.AddPanel("time attended to (s)", "time attending (s)", $"{source.Name}, {label}");
            Heatmaps.Add(plot, rows, new CoordinateRect(0, source.DurationS, 0, source.DurationS), colorBar: true);
        }

        return figure;
    }
}
