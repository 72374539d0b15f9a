using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Protocols;
using static System.FormattableString;

namespace EegFoundation.Evaluation.Regression;

/// <summary>The results of numeric labels as tables and as a headline.</summary>
internal static class RegressionText
{
    public static List<string[]> Table(EvaluationResult result)
    {
        static string[] Cells(ResultRow row) =>
            [
                .. Names(row.Features, row.Identity), Show(row.Regression!.Mae), Show(row.Regression.Rmse),
                Invariant($"{row.Regression.R2:0.000}"), row.Setting,
            ];
        string[] header = ["features", "method", "MAE", "RMSE", "R²", "chosen"];
        return ResultText.WithoutEmptyColumns([header, .. result.Rows.Select(Cells)]);
    }

    public static List<string[]> Table(EvaluationResult result, Study study)
    {
        string[] Cells(StudyRow row) =>
            [.. Names(row.Features, row.Identity), .. Scores(row), $"{ResultText.GainOver(row, result, study)}"];
        var winner = ResultText.PrimaryRow(result, study).Features == FeatureSource.Scratch ? "the network" : "pretraining";
        string[] header = ["features", "method", "MAE", "RMSE", "R²", $"{winner}'s MAE less its"];
        return ResultText.WithoutEmptyColumns([header, .. study.Rows.Select(Cells)]);
    }

    /// <summary>MAE, RMSE and R², with their intervals.</summary>
    public static IEnumerable<string> Scores(StudyRow row) =>
        new[] { ErrorSums.Mae, ErrorSums.Rmse, ErrorSums.R2 }.Select(metric => $"{row.Scores.GetValueOrDefault(metric.Key)}");

    public static string Verdict(EvaluationResult result)
    {
        var row = ResultText.PrimaryRow(result, result.Studies[0]);
        var gains = row.Gains.Select(gain => (Baseline: gain.Key, Mae: gain.Value[ErrorSums.Mae.Key])).ToList();
        var standing = ResultVerdict.Standing(gains.Count(gain => gain.Mae.Mean < 0), gains.Count);
        var opening = row.Features == FeatureSource.Scratch
            ? "No pretrained encoder was evaluated; trained on the labels alone, the network reaches"
            : $"{(ResultText.IsSimulated(result) ? "On simulated data, under" : "Under")} the {row.Identity} method, "
                + $"pretraining {standing}:";
        var r2 = row.Scores.TryGetValue(ErrorSums.R2.Key, out var score)
            ? Invariant($"R² {score.Mean:0.00}")
            : "no R², as all test labels are the same";
        var margins = gains.ConvertAll(gain =>
            $"{Show(Math.Abs(gain.Mae.Mean))} {(gain.Mae.Mean < 0 ? "less" : "more")} "
                + $"than {ResultVerdict.Describe(gain.Baseline)}");
        var doubt = ResultText.WhyNoInterval(result, result.Studies[0])
            ?? (gains.Any(gain => gain.Mae is { Low: <= 0, High: >= 0 })
                ? "the 95% interval of a difference includes zero"
                : null);
        return $"{opening} a mean absolute error of {Show(row.Scores[ErrorSums.Mae.Key].Mean)} "
            + $"(RMSE {Show(row.Scores[ErrorSums.Rmse.Key].Mean)}, {r2}), {ResultVerdict.Join(margins)}"
            + $"{(doubt is null ? "" : $"; {doubt}")}.";
    }

    private static string[] Names(FeatureSource features, Method method) =>
        [ResultText.Name(features), features == FeatureSource.TrainingMean ? "" : $"{method}"];

    private static string Show(double error) => error is > 0 and < 0.1 ? Invariant($"{error:G3}") : Invariant($"{error:0.000}");
}
