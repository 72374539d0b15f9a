using EegFoundation.Evaluation;

namespace EegFoundation.Experiments.Sweeps;

/// <summary>A sweep's scores in the order of its settings, never in that of their size.</summary>
internal sealed class SweepTable(IReadOnlyList<SweepRun> runs)
{
    public IReadOnlyList<SweepRow> Rows { get; } =
    [
        .. runs.GroupBy(run => run.Setting)
            .SelectMany((seeds, place) =>
                seeds
                    .SelectMany(run => RunScore.Of(run.Result))
                    .GroupBy(score => score.Features)
                    .Select(scores => new SweepRow(place, seeds.Key, [.. scores]))),
    ];

    public IReadOnlyList<string> VariedKeys => [.. runs[0].Setting.Keys];

    public IReadOnlyList<string> ScoreKeys =>
        [.. Rows.SelectMany(row => row.Seeds[0].Scores).Select(score => score.Key).Distinct()];

    public bool IsSimulated => ResultText.IsSimulated(runs[0].Result);

    public static string Heading(string scoreKey) =>
        scoreKey switch
        {
            "macro_f1" => "macro F1",
            "mae" or "rmse" => scoreKey.ToUpperInvariant(),
            "r2" => "R²",
            _ => scoreKey,
        };

    /// <summary>For the file: a header, and then numbers in full.</summary>
    public IEnumerable<IEnumerable<object?>> Cells()
    {
        var keys = ScoreKeys;
        var columns = keys.SelectMany(key => new[] { key, $"{key}_std" });
        yield return [.. VariedKeys, "features", "method", "seeds", .. columns, "never_predicted"];
        foreach (var row in Rows)
        {
            var scores = keys.Select(row.Over).SelectMany(score => new object?[] { score?.Mean, score?.Std });
            yield return [.. Names(row), .. scores, row.NeverPredicted];
        }
    }

    public override string ToString()
    {
        var keys = ScoreKeys;
        string[] header = [.. VariedKeys, "features", "method", "seeds", .. keys.Select(Heading), "never predicted"];
        string[] Line(SweepRow row) => [.. Names(row), .. keys.Select(key => $"{row.Over(key)}"), row.NeverPredicted];
        return $"{ResultText.Align(ResultText.WithoutEmptyColumns([header, .. Rows.Select(Line)]))}\n{Scope()}\n"
            + "These are test scores: a setting that is chosen by them needs new test subjects for its own score.";
    }

    private static string[] Names(SweepRow row) =>
        [.. row.Setting.Values, ResultText.Name(row.Features), ResultText.Name(row.Method), $"{row.Seeds.Count}"];

    private string Scope()
    {
        var split = runs[0].Result.Split;
        var overlap = runs.SelectMany(run => run.Result.Overlap).Distinct().ToList();
        return $"mean ± deviation over seeds; subjects: {split.Test.Count} tested, {split.Train.Count} with labels for training"
            + (IsSimulated ? "; the data is simulated" : "")
            + (overlap.Count > 0 ? $"; pretrained on the test subjects {string.Join(", ", overlap)}" : "")
            + (VariedKeys.Any(key => key.Split('.')[0] is "data" or "preprocessing")
                ? "; the settings may differ in the windows that are scored"
                : "");
    }
}
