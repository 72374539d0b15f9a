using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Protocols;
using static System.FormattableString;

namespace EegFoundation.Evaluation;

/// <summary>The headline: the primary classifier beside its baselines, and whatever speaks against it.</summary>
internal static class ResultVerdict
{
    public static string Write(EvaluationResult result)
    {
        var row = ResultText.PrimaryRow(result, result.Studies[0]);
        var wins = row.Gains.Keys.Count(baseline => Gain(row, baseline, Metric.Accuracy) > 0);
        var opening = row.Features == FeatureSource.Scratch
            ? "No pretrained encoder was evaluated; trained on the labels alone, the network reaches"
            : $"{(ResultText.IsSimulated(result) ? "On simulated data, under" : "Under")} the {row.Identity} "
                + $"classifier, pretraining {Standing(wins, row.Gains.Count)}:";
        var (accuracy, kappa, macroF1) = (row.Mean(Metric.Accuracy), row.Mean(Metric.Kappa), row.Mean(Metric.MacroF1));
        var scores = Invariant($"{100 * accuracy:0.0}% accuracy (κ {kappa:0.00}, macro F1 {macroF1:0.00})");
        var margins = row.Gains.Count == 0 ? "" : $", {Join([.. row.Gains.Keys.Select(baseline => Margin(row, baseline))])}";
        return $"{opening} {scores}{margins}{string.Concat(Doubts(result, row).Select(doubt => $"; {doubt}"))}.";
    }

    public static string Standing(int wins, int all) =>
        (wins, all) switch
        {
            (1, 1) => "beat its baseline",
            (0, 1) => "did not beat its baseline",
            (2, 2) => "beat both baselines",
            (0, 2) => "beat neither baseline",
            (0, _) => "beat no baseline",
            (1, _) => "beat only one baseline",
            _ => wins == all ? $"beat all {all} baselines" : $"beat only {wins} of {all} baselines",
        };

    private static string Margin(StudyRow row, FeatureSource baseline)
    {
        var gain = Gain(row, baseline, Metric.Accuracy);
        return gain == 0
            ? $"level with {Describe(baseline)}"
            : Invariant($"{100 * Math.Abs(gain):0.0} points {(gain < 0 ? "below" : "above")} {Describe(baseline)}");
    }

    private static IEnumerable<string> Doubts(EvaluationResult result, StudyRow row)
    {
        // Accuracy can be won by giving up the rare classes.
        var beaten = row.Gains.Keys.Where(baseline => Gain(row, baseline, Metric.Accuracy) > 0).ToList();
        foreach (var (name, metric) in new[] { ("κ", Metric.Kappa), ("macro F1", Metric.MacroF1) })
        {
            if (beaten.FindAll(baseline => Gain(row, baseline, metric) < 0) is { Count: > 0 } ahead)
            {
                yield return $"by {name} it is behind {Join(ahead.ConvertAll(Describe))}";
            }
        }

        var missed = ResultText.FirstSeedOf(result, row).NeverPredicted(result.Classes);
        if (missed.Count > 0)
        {
            yield return $"{Join(missed)} {(missed.Count == 1 ? "is" : "are")} never predicted";
        }

        if (row.Gains.Count > 0 && ResultText.WhyNoInterval(result, result.Studies[0]) is { } reason)
        {
            yield return reason;
        }

        if (row.Gains.Values.Any(gains => gains[Metric.Accuracy.Key] is { Low: <= 0, High: >= 0 }))
        {
            yield return "the 95% interval of a difference includes zero";
        }
    }

    private static double Gain(StudyRow row, FeatureSource baseline, Metric metric) => row.Gains[baseline][metric.Key].Mean;

    public static string Describe(FeatureSource baseline) =>
        baseline switch
        {
            FeatureSource.Untrained => "the untrained encoder",
            FeatureSource.Bandpower => "band power",
            FeatureSource.Eyes => "the eye channels alone",
            FeatureSource.TrainingMean => "the training mean",
            _ => "training from scratch",
        };

    public static string Join(IReadOnlyList<string> parts) =>
        parts.Count == 1 ? parts[0] : $"{string.Join(", ", parts.SkipLast(1))} and {parts[^1]}";
}
