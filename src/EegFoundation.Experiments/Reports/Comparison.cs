using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Evaluation.Regression;
using EegFoundation.Experiments.Plots;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Experiments.Reports;

/// <summary>Several runs side by side, each under its own primary method.</summary>
internal sealed class Comparison(IReadOnlyList<string> folders)
{
    private static readonly (FeatureSource Source, string Header)[] Baselines =
    [
        (FeatureSource.Untrained, "over untrained"),
        (FeatureSource.Bandpower, "over band power"),
        (FeatureSource.Scratch, "over scratch"),
        (FeatureSource.Eyes, "over eyes"),
        (FeatureSource.TrainingMean, "over mean"),
    ];

    private readonly List<EvaluationResult> results =
    [
        .. folders.Select(folder =>
            File.Exists(new RunFolder(folder).Results)
                ? EvaluationResult.Load(new RunFolder(folder).Results)
                : throw new EegFoundationException($"{folder}: has no {ResultFile.FileName}; run or evaluate it first.")),
    ];

    /// <summary>Why the runs' figures cannot be compared; null if they can.</summary>
    public string? Caveat =>
        results
            .DistinctBy(result =>
                string.Join('\n', [.. result.Split.Test, .. result.Classes, $"{result.Rows[0].Cases}"]))
            .Count() > 1
            ? "The runs were not tested on the same subjects and windows, so their figures are not comparable."
            : null;

    public List<string[]> Table()
    {
        var classes = results.SelectMany(ResultText.TestedClasses).Distinct().ToList();
        string[] Cells(EvaluationResult result, int index)
        {
            var (row, key) = (ResultText.PrimaryRow(result, result.Studies[0]), ResultText.HeadlineKey(result));
            return
            [
                $"{index + 1}",
                new RunFolder(folders[index]).Name,
                $"{row.Identity}",
                $"{row.Scores.GetValueOrDefault(Metric.Accuracy.Key)}",
                $"{row.Scores.GetValueOrDefault(Metric.Kappa.Key)}",
                $"{row.Scores.GetValueOrDefault(Metric.MacroF1.Key)}",
                .. RegressionText.Scores(row),
                .. classes.Select(name => Invariant($"{ClassF1(result, row, name):0.000}")),
                string.Join(", ", ResultText.FirstSeedOf(result, row).NeverPredicted(result.Classes)),
                .. Baselines.Select(baseline =>
                    Invariant($"{row.Gains.GetValueOrDefault(baseline.Source)?[key].Mean:+0.000;-0.000}")),
                Tested(result),
            ];
        }

        string[] header =
        [
            "", "run", "method", "accuracy", "kappa", "macro F1", "MAE", "RMSE", "R²",
            .. classes.Select(name => $"F1 {name}"), "never predicted",
            .. Baselines.Select(baseline => (results.All(run => run.IsNumeric) ? "MAE " : "") + baseline.Header), "data",
        ];
        return ResultText.WithoutEmptyColumns([header, .. results.Select(Cells)]);
    }

    public void Save(string path)
    {
        var page = new Page("EegFoundation: runs side by side");
        page.Lead(Caveat ?? $"{results.Count} runs, tested on the same subjects.");
        page.Table(Table());
        if (results.DistinctBy(result => result.IsNumeric).Count() == 1)
        {
            var heading = results[0].IsNumeric ? "Error" : "Accuracy";
            page.Figures(heading, "Runs are numbered as in the table.", [ResultPlots.Runs(results)]);
        }

        foreach (var (folder, result) in folders.Zip(results))
        {
            page.Heading(new RunFolder(folder).Name);
            page.Paragraph(result.Verdict);
            page.Table(ResultText.Table(result));
        }

        page.Save(path);
    }

    // Release 0.1 kept the F1 of each class for the first seed only.
    private static double? ClassF1(EvaluationResult result, StudyRow row, string name) =>
        ResultText.TestedClasses(result).Contains(name)
            ? row.Scores.GetValueOrDefault(Metric.F1Key(name))?.Mean
                ?? ResultText.FirstSeedOf(result, row).F1[result.Classes.ToList().IndexOf(name)]
            : null;

    private static string Tested(EvaluationResult result) =>
        $"{result.Split.Test.Count} tested"
        + (ResultText.IsSimulated(result) ? ", simulated" : "")
        + (result.Overlap.Count > 0 ? ", seen in pretraining" : "")
        + (ResultText.WhyNoInterval(result, result.Studies[0]) is { } reason ? $"; {reason}" : "");
}
