using System.Text.Json.Nodes;
using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Experiments.Reports;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Evaluation;

public sealed class ResultTextTests : IDisposable
{
    private static readonly string[] Classes = ["W", "N2", "REM", "N3"];

    // No case is N3. By hand: accuracy 0.85, κ 0.740 and F1 1, 0.842 and 0; the baseline has 0.8, 0.699, and 1, 0.667 and 0.6.
    private static readonly ConfusionMatrix GivesUpRem = Counts([45, 0, 0], [0, 40, 0], [0, 15, 0]);
    private static readonly ConfusionMatrix FindsRem = Counts([45, 0, 0], [0, 20, 20], [0, 0, 15]);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_verdict_gives_kappa_and_macro_F1_and_names_what_accuracy_hides() =>
        Assert.Equal(
            "Under the linear classifier, pretraining beat its baseline: 85.0% accuracy (κ 0.74, macro F1 0.61), 5.0 points "
                + "above band power; by macro F1 it is behind band power; REM is never predicted; too few test subjects for an "
                + "interval, which needs 3.",
            Result(subjects: 2).Verdict);

    [Fact]
    public void Every_table_gives_each_class_and_names_one_that_is_never_predicted()
    {
        var result = Result(subjects: 3);
        result.Save(folder["run/results.json"]);
        var loaded = EvaluationResult.Load(folder["run/results.json"]);

        Assert.All(
            [ResultText.Table(loaded), ResultText.ClassTable(loaded, loaded.Studies[0]), new Comparison([folder["run"]]).Table()],
            table =>
            {
                var row = table[0].Zip(table[1]).ToDictionary();
                Assert.Equal(["1.000", "0.842", "0.000"], [row["F1 W"], row["F1 N2"], row["F1 REM"]]);
                Assert.Equal("REM", row["never predicted"]);
                Assert.DoesNotContain("F1 N3", row.Keys);
            });
        Assert.Equal(["0.850 [0.850, 0.850]", "0.740 [0.740, 0.740]"], ResultText.Table(loaded, loaded.Studies[0])[1][2..4]);
        Assert.Contains("no test case is N3", loaded.ToString());
    }

    [Fact]
    public void The_intervals_of_release_0_1_are_withdrawn_and_stay_so_when_saved_again()
    {
        var path = folder["run/results.json"];
        Result(subjects: 3).Save(path);
        var content = JsonNode.Parse(File.ReadAllText(path)).AsObject();
        Assert.True(content.Remove("intervals"));
        File.WriteAllText(path, content.ToJsonString());

        EvaluationResult.Load(path).Save(path);
        var old = EvaluationResult.Load(path);

        var row = old.Studies[0].Rows[0];
        Assert.All(row.Scores.Values.Concat(row.Gains[FeatureSource.Bandpower].Values), score => Assert.Null(score.Low));
        Assert.Contains("evaluate again", old.Verdict);
        Assert.Contains("evaluate again", new Comparison([folder["run"]]).Table()[1][^1]);
    }

    private static ConfusionMatrix Counts(params long[][] rows) =>
        ConfusionMatrix.FromCounts([.. rows.Select(long[] (row) => [.. row, 0]), new long[4]]);

    private static EvaluationResult Result(int subjects)
    {
        string[] tested = [.. Enumerable.Range(0, subjects).Select(subject => $"p{subject}")];
        var split = new SubjectSplit([], ["other"], [], tested);
        ResultRow[] rows =
        [
            new(FeatureSource.Pretrained, EvaluationMethod.Linear, GivesUpRem),
            new(FeatureSource.Bandpower, EvaluationMethod.Linear, FindsRem),
        ];
        var study = StudySummary.Of(
            new StudyPlan(StudyKind.AllLabels, null, [new Trial("seed 0", split, [], [], [], new RandomSource(0))]),
            Classes,
            [.. rows.Select(row => (row.Features, row.Identity))],
            [[.. rows.Select(row => tested.ToDictionary(subject => subject, _ => row.Confusion))]]);
        return new EvaluationResult(Classes, rows, EvaluationMethod.Linear, split, [], [study]);
    }
}
