using EegFoundation.Datasets.Simulation;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Evaluation.Regression;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Evaluation;

/// <summary>
/// Results as words and as tables of text, whose first row is the header. The terminal and the report share them.
/// </summary>
internal static class ResultText
{
    private const string NeverPredicted = "never predicted";

    public static string Name<T>(T value) => Json.ToNode(value).ToString();

    /// <summary>The row that the saved classifier belongs to.</summary>
    public static StudyRow PrimaryRow(EvaluationResult result, Study study) =>
        study.Rows.First(row =>
            row.Identity == result.PrimaryIdentity && row.Features is FeatureSource.Pretrained or FeatureSource.Scratch);

    /// <summary>That classifier's answers with all labels and the first seed.</summary>
    public static ConfusionMatrix FirstSeedOf(EvaluationResult result, StudyRow classifier) =>
        result.Rows.First(row => row.Features == classifier.Features && row.Identity == classifier.Identity).Confusion;

    /// <summary>The score of margins and plots.</summary>
    public static string HeadlineKey(EvaluationResult result) => result.IsNumeric ? ErrorSums.Mae.Key : Metric.Accuracy.Key;

    public static bool IsSimulated(EvaluationResult result) => result.Split.Test.All(SleepSimulator.IsSimulated);

    /// <summary>Null if the study has intervals.</summary>
    public static string? WhyNoInterval(EvaluationResult result, Study study)
    {
        if (study.Rows[0].Scores[HeadlineKey(result)].Low is not null)
        {
            return null;
        }

        var tested = result.Split.Test.Count + (study.CrossValidates ? result.Split.Train.Count : 0);
        return result.IntervalsWithdrawn && tested >= SubjectScores.FewestSubjects
            ? "release 0.1's intervals were too narrow, so evaluate again to get one"
            : $"too few test subjects for an interval, which needs {SubjectScores.FewestSubjects}";
    }

    /// <summary>How to read a study's table.</summary>
    public static string Legend(EvaluationResult result, Study study) =>
        WhyNoInterval(result, study) is { } reason
            ? $"mean ± deviation over trials; {reason}"
            : "mean ± deviation over trials [95% t interval over test subjects]";

    public static string Scope(EvaluationResult result)
    {
        var absent = result.Classes.Except(TestedClasses(result)).ToList();
        return $"{result.Rows[0].Cases} test cases; subjects: {result.Split.Test.Count} tested, "
            + $"{result.Split.Train.Count} with labels for training"
            + (IsSimulated(result) ? "; the data is simulated" : "")
            + (result.Classes.Count == 2 ? $"; the positive class is {result.Classes[1]}" : "")
            + (absent.Count > 0 ? $"; no test case is {string.Join(" or ", absent)}" : "")
            + (result.Overlap.Count > 0 ? $"; pretrained on the test subjects {string.Join(", ", result.Overlap)}" : "");
    }

    /// <summary>The classes that occur in the test subjects' labels. The F1 of any other says nothing.</summary>
    public static List<string> TestedClasses(EvaluationResult result) =>
        [.. result.Classes.Where((_, label) => result.Rows[0].Confusion.Counts[label].Sum() > 0)];

    public static List<string[]> Table(EvaluationResult result)
    {
        if (result.IsNumeric)
        {
            return RegressionText.Table(result);
        }

        var tested = TestedClasses(result);
        string[] Cells(ResultRow row) =>
            [
                Name(row.Features),
                $"{row.Identity}",
                Show(row.Confusion.Accuracy),
                Show(row.Confusion.BalancedAccuracy),
                Show(row.Confusion.Kappa),
                Show(row.Confusion.MacroF1),
                .. result.Classes.Zip(row.Confusion.F1, (name, f1) => tested.Contains(name) ? Show(f1) : ""),
                Show(row.Binary?.Ppv),
                Show(row.Binary?.Sensitivity),
                Show(row.Binary?.Specificity),
                Show(row.Binary?.Auroc),
                string.Join(", ", row.Confusion.NeverPredicted(result.Classes)),
                row.Setting,
            ];

        string[] header =
        [
            "features", "method", "accuracy", "balanced", "kappa", "macro F1", .. F1Headers(result),
            "PPV", "sensitivity", "specificity", "AUROC", NeverPredicted, "chosen",
        ];
        return WithoutEmptyColumns([header, .. result.Rows.Select(Cells)]);
    }

    /// <summary>A study's accuracy, κ and macro F1, with their intervals.</summary>
    public static List<string[]> Table(EvaluationResult result, Study study)
    {
        if (result.IsNumeric)
        {
            return RegressionText.Table(result, study);
        }

        string[] Cells(StudyRow row) =>
            [
                Name(row.Features),
                $"{row.Identity}",
                $"{row.Scores[Metric.Accuracy.Key]}",
                $"{row.Scores[Metric.Kappa.Key]}",
                $"{row.Scores[Metric.MacroF1.Key]}",
                $"{GainOver(row, result, study)}",
            ];

        var winner = PrimaryRow(result, study).Features == FeatureSource.Scratch ? "the network" : "pretraining";
        string[] header = ["features", "method", "accuracy", "kappa", "macro F1", $"{winner}'s gain over it"];
        return WithoutEmptyColumns([header, .. study.Rows.Select(Cells)]);
    }

    /// <summary>A study's mean F1 of each class; no rows if release 0.1 wrote it, which kept none.</summary>
    public static List<string[]> ClassTable(EvaluationResult result, Study study)
    {
        if (result.IsNumeric || !study.Rows[0].Scores.ContainsKey(Metric.F1Key(result.Classes[0])))
        {
            return [];
        }

        var tested = study.CrossValidates ? result.Classes : TestedClasses(result);
        string[] Cells(StudyRow row) =>
            [
                Name(row.Features),
                $"{row.Identity}",
                .. result.Classes.Select(name => tested.Contains(name) ? Show(row.Scores[Metric.F1Key(name)].Mean) : ""),
                string.Join(", ", row.NeverPredicted),
            ];

        return WithoutEmptyColumns([["features", "method", .. F1Headers(result), NeverPredicted], .. study.Rows.Select(Cells)]);
    }

    public static List<string[]> WithoutEmptyColumns(List<string[]> table)
    {
        var filled = Enumerable.Range(0, table[0].Length).Where(column => table.Skip(1).Any(row => row[column].Length > 0));
        var kept = filled.ToArray();
        return table.ConvertAll(row => Array.ConvertAll(kept, column => row[column]));
    }

    public static string Align(List<string[]> table) =>
        string.Join(
            '\n',
            table.Select(row =>
                string.Join("  ", row.Select((cell, column) => cell.PadRight(table.Max(other => other[column].Length)))).TrimEnd()
            ));

    public static string Write(EvaluationResult result)
    {
        List<string> lines = [Align(Table(result)), Scope(result)];
        foreach (var study in result.Studies.Where(study => !study.RepeatsRows))
        {
            lines.Add($"\n{study.Title}: {Legend(result, study)}\n{Align(Table(result, study))}\n");
            if (ClassTable(result, study) is { Count: > 0 } byClass)
            {
                lines.Add($"{Align(byClass)}\n");
            }
        }

        return string.Join('\n', [.. lines, result.Verdict]);
    }

    private static string Show(double? value) => Invariant($"{value:0.000}");

    private static IEnumerable<string> F1Headers(EvaluationResult result) => result.Classes.Select(name => $"F1 {name}");

    // The eye channels and the mean are baselines of every method, and show the primary one's gain.
    public static Estimate? GainOver(StudyRow baseline, EvaluationResult result, Study study)
    {
        var rivals = baseline.Features is FeatureSource.Eyes or FeatureSource.TrainingMean
            ? [PrimaryRow(result, study)]
            : study.Rows.Where(row => row.Identity == baseline.Identity || baseline.Features == FeatureSource.Scratch);
        return rivals
            .Select(row => row.Gains.GetValueOrDefault(baseline.Features)?[HeadlineKey(result)])
            .FirstOrDefault(gain => gain is not null);
    }
}
