using EegFoundation.Evaluation;
using EegFoundation.Experiments.Plots;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Experiments.Reports;

/// <summary>Several runs side by side, each under its own primary method.</summary>
internal sealed class Comparison(IReadOnlyList<string> folders)
{
    private readonly List<EvaluationResult> results =
    [
        .. folders.Select(folder =>
            new RunFolder(folder).Results is var path && File.Exists(path)
                ? EvaluationResult.Load(path)
                : throw new EegFoundationException($"{folder}: has no {ResultFile.FileName}; run or evaluate it first.")),
    ];

    /// <summary>Why the runs' figures cannot be compared; null if they can.</summary>
    public string? Caveat =>
        results
            .DistinctBy(result =>
                string.Join('\n', [.. result.Split.Test, .. result.Classes, $"{result.Rows[0].Confusion.Total}"]))
            .Count() > 1
            ? "The runs were not tested on the same subjects and windows, so their figures are not comparable."
            : null;

    public List<string[]> Table() =>
        [
            ["", "run", "method", "accuracy", "kappa", "over untrained", "over band power", "over scratch", "data"],
            .. results.Select(
                (result, index) =>
                {
                    var row = ResultText.PrimaryRow(result, result.Studies[0]);
                    FeatureSource[] baselines = [FeatureSource.Untrained, FeatureSource.Bandpower, FeatureSource.Scratch];
                    return (string[])
                        [
                            $"{index + 1}",
                            new RunFolder(folders[index]).Name,
                            ResultText.Name(row.Method),
                            $"{row.Scores["accuracy"]}",
                            $"{row.Scores["kappa"]}",
                            .. baselines.Select(baseline =>
                                Invariant($"{row.Gains.GetValueOrDefault(baseline)?["accuracy"].Mean:+0.000;-0.000}")),
                            $"{result.Split.Test.Count} tested{(ResultText.IsSimulated(result) ? ", simulated" : "")}"
                                + $"{(result.Overlap.Count > 0 ? ", seen in pretraining" : "")}",
                        ];
                }),
        ];

    public void Save(string path)
    {
        var page = new Page("EegFoundation: runs side by side");
        page.Lead(Caveat ?? $"{results.Count} runs, tested on the same subjects.");
        page.Table(Table());
        page.Figures("Accuracy", "Runs are numbered as in the table.", [ResultPlots.Runs(results)]);
        foreach (var (folder, result) in folders.Zip(results))
        {
            page.Heading(new RunFolder(folder).Name);
            page.Paragraph(result.Verdict);
            page.Table(ResultText.Table(result));
        }

        page.Save(path);
    }
}
