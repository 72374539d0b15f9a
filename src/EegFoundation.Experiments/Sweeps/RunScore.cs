using EegFoundation.Evaluation;

namespace EegFoundation.Experiments.Sweeps;

/// <summary>What a sweep shows of one classifier in one run.</summary>
/// <param name="Features">What it is built on.</param>
/// <param name="Method">How it was made.</param>
/// <param name="Scores">By their keys in <c>results.json</c>; the first two are the headline.</param>
/// <param name="NeverPredicted">The tested classes that it never gave.</param>
internal sealed record RunScore(
    FeatureSource Features,
    EvaluationMethod Method,
    IReadOnlyList<(string Key, double Value)> Scores,
    IReadOnlyList<string> NeverPredicted)
{
    private static readonly string[] Shown = ["kappa", "macro_f1", "accuracy", "mae", "r2", "rmse"];

    /// <summary>With all labels: the primary classifier, and each baseline under that method or else under its first.</summary>
    public static IEnumerable<RunScore> Of(EvaluationResult result) =>
        from row in result.Studies[0].Rows
        group row by row.Features into rows
        let row = rows.FirstOrDefault(candidate => candidate.Method == result.Primary, rows.First())
        orderby row.Features
        select new RunScore(
            row.Features,
            row.Method,
            [.. Shown.Where(row.Scores.ContainsKey).Select(key => (key, row.Scores[key].Mean))],
            row.NeverPredicted);
}
