using System.Text.Json.Serialization;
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
    /// <summary>Only results with numbers or a user's classifier, which release 0.1 cannot read, have version 2.</summary>
    public const int CurrentVersion = 2;
    public const string FileName = "results.json";

    private const string TOverSubjects = "t_over_subjects";

    /// <summary>How the intervals were made. Release 0.1 wrote no such key, and its bootstrap covered too seldom.</summary>
    public string? Intervals { get; init; }

    public static ResultFile Of(EvaluationResult result) =>
        new(
            result.IsNumeric || result.Rows.Any(row => row.Classifier is not null) ? CurrentVersion : 1,
            result.Classes,
            result.Primary,
            new Parts(result.Split.Pretrain, result.Split.Train, result.Split.Validation, result.Split.Test),
            result.Overlap,
            [.. result.Rows.Select(row => Row.Of(row, result.Classes))],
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
                    .. Rows.Select(row => new ResultRow(row.Features, row.Method, row.Counts(path))
                    {
                        Classifier = row.Classifier,
                        Regression = row.Errors(),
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

    /// <summary>It has the keys of classes or those of numbers.</summary>
    internal sealed record Row(FeatureSource Features, EvaluationMethod Method, string Setting)
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public string? Classifier { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public double? Accuracy { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public double? BalancedAccuracy { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public double? Kappa { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public double? MacroF1 { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public IReadOnlyDictionary<string, double>? F1 { get; init; }

        public BinaryScores? Binary { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public IReadOnlyList<IReadOnlyList<long>>? Confusion { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public long? Cases { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public double? Mae { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public double? Rmse { get; init; }

        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public double? R2 { get; init; }

        public static Row Of(ResultRow row, IReadOnlyList<string> classes)
        {
            var named = new Row(row.Features, row.Method, row.Setting) { Classifier = row.Classifier };
            return row.Regression is { } errors
                ? named with { Cases = errors.Count, Mae = errors.Mae, Rmse = errors.Rmse, R2 = errors.R2 }
                : named with
                {
                    Accuracy = row.Confusion.Accuracy,
                    BalancedAccuracy = row.Confusion.BalancedAccuracy,
                    Kappa = row.Confusion.Kappa,
                    MacroF1 = row.Confusion.MacroF1,
                    F1 = classes.Zip(row.Confusion.F1).ToDictionary(),
                    Binary = row.Binary,
                    Confusion = row.Confusion.Counts,
                };
        }

        public RegressionScores? Errors() =>
            (Cases, Mae, Rmse) is ({ } cases, { } mae, { } rmse) ? new RegressionScores(cases, mae, rmse, R2) : null;

        public ConfusionMatrix Counts(string path) =>
            Errors() is not null
                ? ConfusionMatrix.Empty
                : ConfusionMatrix.FromCounts(Confusion ?? throw new EegFoundationException($"{path}: a row holds no scores."));
    }
}
