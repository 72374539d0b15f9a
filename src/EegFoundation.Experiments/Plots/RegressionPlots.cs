using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Predicting;
using ScottPlot;

namespace EegFoundation.Experiments.Plots;

internal static class RegressionPlots
{
    private const int MostPoints = 3000;

    /// <summary>Evenly spaced test cases, around the line on which a perfect prediction lies.</summary>
    public static Figure PredictedAgainstTrue(IReadOnlyList<Answer> answers)
    {
        var shown = answers.Where((_, index) => index % ((answers.Count + MostPoints - 1) / MostPoints) == 0);
        Coordinates[] points = [.. shown.Select(answer => new Coordinates(answer.Value, answer.PredictedValue))];
        var figure = new Figure("predicted-against-true", $"{points.Length} of {answers.Count} test cases", 460, 460);
        var plot = figure.AddPanel("true", "predicted", figure.Title);
        var (low, high) = (points.Min(point => Math.Min(point.X, point.Y)), points.Max(point => Math.Max(point.X, point.Y)));
        var margin = high > low ? 0.05 * (high - low) : 1;
        (low, high) = (low - margin, high + margin);
        plot.Add.Line(low, low, high, high).Color = Colors.Gray;
        plot.Add.ScatterPoints(points, Figure.Colors[0].WithAlpha(0.7)).MarkerSize = points.Length > 200 ? 4 : 8;
        plot.Axes.SetLimits(low, high, low, high);
        return figure;
    }

    public static Figure OverTime(IEnumerable<PredictedWindow> windows)
    {
        var figure = new Figure("predicted", "Each window's predicted number", 900, 300);
        Coordinates[] points = [.. windows.Select(window => new Coordinates(window.OnsetS / 60, window.Value!.Value))];
        figure.AddPanel("minutes", "predicted", figure.Title).Add.ScatterPoints(points, Figure.Colors[0]);
        return figure;
    }
}
