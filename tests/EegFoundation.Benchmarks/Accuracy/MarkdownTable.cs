using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Metrics;

namespace EegFoundation.Benchmarks.Accuracy;

/// <summary>
/// A row for each config and method. Predictions are pooled over a seed's folds, and scores averaged over seeds.
/// </summary>
internal static class MarkdownTable
{
    public const string Header =
        "| Config | Method | Trained | Its F1 by class | Untrained | Band power | RankMe | Seconds |\n"
        + "|---|---|---|---|---|---|---|---|";

    public static IEnumerable<string> Rows(string config, IReadOnlyList<FoldRun[]> bySeed)
    {
        var (runs, first) = (bySeed.SelectMany(folds => folds).ToList(), bySeed[0][0].Result);
        var (name, tail) = ($"`{config}`", $"{runs.Min(run => run.RankMe):0.0} | {runs.Max(run => run.Seconds):0}");
        foreach (var row in first.Rows.Where(row => row.Features is not (FeatureSource.Untrained or FeatureSource.Bandpower)))
        {
            var isEyes = row.Features == FeatureSource.Eyes;
            string Baseline(FeatureSource features) => isEyes ? "" : Scores(Pooled(bySeed, features, row.Method));
            var own = Pooled(bySeed, row.Features, row.Method);
            var byClass = first.Classes.Select((label, index) => $"{label} {own.Average(seed => seed.F1[index]):0.00}");
            yield return $"| {name} | {(isEyes ? "eye channels" : ResultText.Name(row.Method))} | {Scores(own)} | "
                + $"{string.Join(", ", byClass)} | {Baseline(FeatureSource.Untrained)} | "
                + $"{Baseline(FeatureSource.Bandpower)} | {tail} |";
            (name, tail) = ("", "|");
        }
    }

    private static List<ConfusionMatrix> Pooled(IEnumerable<FoldRun[]> bySeed, FeatureSource features, EvaluationMethod method) =>
        [
            .. from folds in bySeed
               let rows = folds.SelectMany(run => run.Result.Rows).Where(row => row.Features == features && row.Method == method)
               where rows.Any()
               select ConfusionMatrix.Sum(rows.Select(row => row.Confusion)),
        ];

    private static string Scores(List<ConfusionMatrix> seeds) =>
        seeds.Count == 0
            ? ""
            : $"{seeds.Average(seed => seed.Accuracy):0.000} / {seeds.Average(seed => seed.Kappa):0.000} / "
                + $"{seeds.Average(seed => seed.MacroF1):0.000}";
}
