using EegFoundation.Datasets;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation;

/// <summary>The content of <c>results.json</c>.</summary>
internal sealed record ResultFile(
    int FormatVersion,
    IReadOnlyList<string> Classes,
    EvaluationMethod Primary,
    ResultFile.Parts Split,
    IReadOnlyList<string> TestSubjectsInPretraining,
    IReadOnlyList<ResultFile.Row> Rows,
    IReadOnlyList<Study> Studies)
{
    public const int CurrentVersion = 1;
    public const string FileName = "results.json";

    private const string TOverSubjects = "t_over_subjects";

    /// <summary>How the intervals were made. Release 0.1 wrote no such key, and its bootstrap covered too seldom.</summary>
    public string? Intervals { get; init; }

    public static ResultFile Of(EvaluationResult result) =>
        new(
            CurrentVersion,
            result.Classes,
            result.Primary,
            new Parts(result.Split.Pretrain, result.Split.Train, result.Split.Validation, result.Split.Test),
            result.Overlap,
            [
                .. from row in result.Rows
                let scores = row.Confusion
                select new Row(
                    row.Features,
                    row.Method,
                    scores.Accuracy,
                    scores.BalancedAccuracy,
                    scores.Kappa,
                    scores.MacroF1,
                    result.Classes.Zip(scores.F1).ToDictionary(),
                    row.Binary,
                    row.Setting,
                    scores.Counts),
            ],
            result.Studies)
        {
            Intervals = result.IntervalsWithdrawn ? null : TOverSubjects,
        };

    public EvaluationResult ToResult(string path) =>
        Rows.Count == 0 || Studies.Count == 0
            ? throw new EegFoundationException($"{path}: holds no results.")
            : new(
                Classes,
                [
                    .. Rows.Select(row => new ResultRow(row.Features, row.Method, ConfusionMatrix.FromCounts(row.Confusion))
                    {
                        Binary = row.Binary,
                        Setting = row.Setting,
                    }),
                ],
                Primary,
                new SubjectSplit(Split.Pretrain, Split.Train, Split.Validation, Split.Test),
                TestSubjectsInPretraining,
                Intervals is null ? [.. Studies.Select(WithoutIntervals)] : Studies)
            {
                IntervalsWithdrawn = Intervals is null,
            };

    private static Study WithoutIntervals(Study study) => study with { Rows = [.. study.Rows.Select(WithoutIntervals)] };

    private static StudyRow WithoutIntervals(StudyRow row) =>
        row with
        {
            Scores = WithoutIntervals(row.Scores),
            Gains = row.Gains.ToDictionary(gain => gain.Key, IReadOnlyDictionary<string, Estimate> (gain) =>
                WithoutIntervals(gain.Value)),
        };

    private static Dictionary<string, Estimate> WithoutIntervals(IReadOnlyDictionary<string, Estimate> scores) =>
        scores.ToDictionary(score => score.Key, score => score.Value with { Low = null, High = null });

    internal sealed record Parts(
        IReadOnlyList<string> Pretrain,
        IReadOnlyList<string> Train,
        IReadOnlyList<string> Validation,
        IReadOnlyList<string> Test);

    internal sealed record Row(
        FeatureSource Features,
        EvaluationMethod Method,
        double Accuracy,
        double BalancedAccuracy,
        double Kappa,
        double MacroF1,
        IReadOnlyDictionary<string, double> F1,
        BinaryScores? Binary,
        string Setting,
        IReadOnlyList<IReadOnlyList<long>> Confusion);
}
