using EegFoundation.Datasets.Simulation;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Evaluation;

/// <summary>
/// Results as words and as tables of text, whose first row is the header. The terminal and the report share them.
/// </summary>
internal static class ResultText
{
    public static string Name<T>(T value) => Json.ToNode(value).ToString();

    public static string Describe(FeatureSource source) =>
        source switch
        {
            FeatureSource.Untrained => "the untrained encoder",
            FeatureSource.Bandpower => "band power",
            FeatureSource.Scratch => "training from scratch",
            _ => "the pretrained encoder",
        };

    /// <summary>The row that the saved classifier belongs to.</summary>
    public static StudyRow PrimaryRow(EvaluationResult result, Study study) =>
        study.Rows.First(row =>
            row.Method == result.Primary && row.Features is FeatureSource.Pretrained or FeatureSource.Scratch);

    public static string Verdict(EvaluationResult result)
    {
        var row = PrimaryRow(result, result.Studies[0]);
        var score = Invariant($"{100 * row.Scores["accuracy"].Mean:0.0}% accuracy");
        if (row.Gains.Count == 0)
        {
            return $"No pretrained encoder was evaluated; trained on the labels alone, the network reaches {score}.";
        }

        var gains = row.Gains.Select(gain => (Baseline: Describe(gain.Key), Gain: gain.Value["accuracy"])).ToList();
        var wins = gains.Count(entry => entry.Gain.Mean > 0);
        var outcome = (wins, gains.Count) switch
        {
            (1, 1) => "beat its baseline",
            (0, 1) => "did not beat its baseline",
            (0, _) => "beat neither baseline",
            (1, _) => "beat only one baseline",
            _ => "beat both baselines",
        };
        var margins = gains.Select(entry =>
            Invariant(
                $"{100 * Math.Abs(entry.Gain.Mean):0.0} points {(entry.Gain.Mean < 0 ? "below" : "above")} {entry.Baseline}"));
        var doubt =
            gains[0].Gain.Low is null ? "; one test subject gives no interval"
            : gains.Any(entry => entry.Gain is { Low: <= 0, High: >= 0 }) ? "; the 95% interval of a difference includes zero"
            : "";
        return $"{(IsSimulated(result) ? "On simulated data, under" : "Under")} the {Name(result.Primary)} classifier, "
            + $"pretraining {outcome}: {score}, {string.Join(" and ", margins)}{doubt}.";
    }

    public static bool IsSimulated(EvaluationResult result) => result.Split.Test.All(SleepSimulator.IsSimulated);

    public static string Scope(EvaluationResult result) =>
        $"{result.Rows[0].Confusion.Total} test cases; subjects: {result.Split.Test.Count} tested, {result.Split.Train.Count} "
            + "with labels for training"
        + (IsSimulated(result) ? "; the data is simulated" : "")
        + (result.Classes.Count == 2 ? $"; the positive class is {result.Classes[1]}" : "")
        + (result.Overlap.Count > 0 ? $"; pretrained on the test subjects {string.Join(", ", result.Overlap)}" : "");

    public static List<string[]> Table(EvaluationResult result)
    {
        static string Show(double? value) => Invariant($"{value:0.000}");
        string[] binary = result.Classes.Count == 2 ? ["F1", "PPV", "sensitivity", "specificity", "AUROC"] : [];
        return
        [
            [
                "features",
                "method",
                "accuracy",
                "balanced",
                "kappa",
                "macro F1",
                .. binary,
                result.Rows.Any(row => row.Setting.Length > 0) ? "chosen" : "",
            ],
            .. result.Rows.Select(row =>
                (string[])
                    [
                        Name(row.Features),
                        Name(row.Method),
                        Show(row.Confusion.Accuracy),
                        Show(row.Confusion.BalancedAccuracy),
                        Show(row.Confusion.Kappa),
                        Show(row.Confusion.MacroF1),
                        .. row.Binary is { } two
                            ? new[] { two.F1, two.Ppv, two.Sensitivity, two.Specificity, two.Auroc }.Select(Show)
                            : [],
                        row.Setting,
                    ]),
        ];
    }

    public static List<string[]> Table(Study study) =>
        [
            ["features", "method", "accuracy", "kappa", "pretraining's gain over it"],
            .. study.Rows.Select(row =>
                new[]
                {
                    Name(row.Features),
                    Name(row.Method),
                    $"{row.Scores["accuracy"]}",
                    $"{row.Scores["kappa"]}",
                    $"{GainOver(row, study)}",
                }),
        ];

    public static string Align(List<string[]> table) =>
        string.Join(
            '\n',
            table.Select(row =>
                string.Join("  ", row.Select((cell, column) => cell.PadRight(table.Max(other => other[column].Length)))).TrimEnd()
            ));

    public static string Write(EvaluationResult result) =>
        string.Join(
            '\n',
            [
                Align(Table(result)),
                Scope(result),
                .. result
                    .Studies.Where(study => study.Kind != StudyKind.AllLabels || study.Trials.Count > 1)
                    .Select(study => $"\n{study.Title}: mean ± deviation [95% interval]\n{Align(Table(study))}\n"),
                result.Verdict,
            ]);

    private static Estimate? GainOver(StudyRow baseline, Study study) =>
        study
            .Rows.Where(row => row.Method == baseline.Method || baseline.Features == FeatureSource.Scratch)
            .Select(row => row.Gains.GetValueOrDefault(baseline.Features)?["accuracy"])
            .FirstOrDefault(gain => gain is not null);
}
