using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Protocols;
using ScottPlot;
using static System.FormattableString;

namespace EegFoundation.Experiments.Plots;

internal static class ResultPlots
{
    /// <summary>The primary classifier's row and its baselines'.</summary>
    public static IEnumerable<StudyRow> Rivals(EvaluationResult result, Study study) =>
        study.Rows.Where(row =>
            row.Identity == result.PrimaryIdentity
            || row.Features is FeatureSource.Eyes or FeatureSource.TrainingMean
            || (result.Primary == EvaluationMethod.Finetune && row.Features == FeatureSource.Scratch));

    /// <summary>For each kind of budget, accuracy against the amount of labels, with its interval.</summary>
    public static IEnumerable<Figure> Budgets(EvaluationResult result)
    {
        foreach (var kind in result.Studies.Where(study => study.Amount is not null).GroupBy(study => study.Kind))
        {
            var unit = kind.Key == StudyKind.Share ? "windows" : ResultText.Name(kind.Key);
            var figure = new Figure(
                $"budget-{unit}",
                $"{(result.IsNumeric ? "Error" : "Accuracy")} by labelled {unit} ({result.PrimaryIdentity})",
                480,
                380);
            var plot = figure.AddPanel($"labelled {unit}", ScoreLabel([result]), figure.Title);
            List<Study> studies = [.. kind, result.Studies[0]];
            Series(plot, studies.ConvertAll(study => Rivals(result, study)), ResultText.HeadlineKey(result), joined: true);
            Figure.NameTicks(
                plot.Axes.Bottom,
                studies.Select(study =>
                    study.Amount is not { } amount ? "all"
                    : kind.Key == StudyKind.Share ? Invariant($"{100 * amount:0.###}%")
                    : $"{amount}"));
            yield return figure;
        }
    }

    public static Figure Runs(IReadOnlyList<EvaluationResult> results)
    {
        var figure = new Figure(
            "runs",
            "Each run's primary classifier beside its baselines",
            Math.Max(480, 50 * results.Count),
            380);
        var plot = figure.AddPanel("run", ScoreLabel(results), figure.Title);
        var key = ResultText.HeadlineKey(results[0]);
        Series(plot, [.. results.Select(result => Rivals(result, result.Studies[0]))], key, joined: false);
        Figure.NameTicks(plot.Axes.Bottom, results.Select((_, index) => $"{index + 1}"));
        return figure;
    }

    /// <summary>Counts, shaded by their share of the true class.</summary>
    public static Figure Confusion(ResultRow row, IReadOnlyList<string> classes)
    {
        var (features, method, count) = (ResultText.Name(row.Features), $"{row.Identity}", classes.Count);
        var figure = new Figure(
            $"confusion-{features}-{method}",
            $"{features}, {method}",
            Math.Max(340, 40 * count),
            Math.Max(330, 40 * count));
        var plot = figure.AddPanel("predicted", "true", figure.Title);
        foreach (var (truth, counts) in row.Confusion.Counts.Index())
        {
            foreach (var (predicted, cell) in counts.Index())
            {
                var (share, y) = (cell / Math.Max(1.0, counts.Sum()), count - 1 - truth);
                var box = plot.Add.Rectangle(predicted - 0.5, predicted + 0.5, y - 0.5, y + 0.5);
                (box.FillColor, box.LineColor) = (Figure.Colors[0].WithAlpha(0.04 + (0.96 * share)), Colors.White);
                var text = plot.Add.Text($"{cell}", predicted, y);
                (text.LabelAlignment, text.LabelFontSize, text.LabelFontColor) = (
                    Alignment.MiddleCenter,
                    13,
                    share > 0.65 ? Colors.White : Colors.Black);
            }
        }

        Figure.NameTicks(plot.Axes.Bottom, classes);
        Figure.NameTicks(plot.Axes.Left, classes.Reverse());
        plot.HideGrid();
        plot.Axes.SetLimits(-0.5, count - 0.5, -0.5, count - 0.5);
        return figure;
    }

    private static string ScoreLabel(IReadOnlyList<EvaluationResult> results) =>
        (results[0].IsNumeric ? "mean absolute error" : "accuracy")
        + (results.Any(result => ResultText.WhyNoInterval(result, result.Studies[0]) is null) ? ", with 95% interval" : "");

    private static void Series(Plot plot, List<IEnumerable<StudyRow>> columns, string key, bool joined)
    {
        foreach (
            var source in columns
                .Index()
                .SelectMany(column => column.Item.Select(row => (row.Features, column.Index, Score: row.Scores[key])))
                .GroupBy(point => point.Features))
        {
            var (color, shift) = (Figure.Colors[(int)source.Key], ((int)source.Key - 1) * 0.06);
            foreach (var (_, place, score) in source.Where(point => point.Score.Low is not null))
            {
                plot.Add.Line(place + shift, score.Low!.Value, place + shift, score.High!.Value).Color = color;
            }

            var line = plot.Add.Scatter(
                source.Select(point => new Coordinates(point.Index + shift, point.Score.Mean)).ToArray(),
                color);
            (line.LineWidth, line.MarkerShape, line.MarkerSize, line.LegendText) = (
                joined ? 2 : 0,
                SourceMarkers.Of(source.Key),
                9,
                ResultText.Name(source.Key));
        }

        plot.Axes.SetLimitsX(-0.4, columns.Count - 0.6);
        Figure.LegendBelow(plot);
    }
}
