using System.Globalization;
using EegFoundation.Evaluation;
using EegFoundation.Experiments;
using EegFoundation.Experiments.Sweeps;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Experiments;

public sealed class SweepTests : IDisposable
{
    private readonly TempFolder folder = new();

    private static ExperimentConfig Config => Tiny.Config.With(["training.steps=1", "evaluation.methods=knn"]);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_sweep_has_one_split_keeps_finished_runs_and_tabulates_their_scores()
    {
        var options = new SweepOptions { Vary = ["split.pretrain_recordings=1"], Seeds = 2 };
        SweepResult Sweep(ExperimentConfig config, RunContext context) =>
            Experiment.Sweep(Tiny.Store.Folder, config, options, folder.Path, context);
        using var stop = new CancellationTokenSource();
        void StopAfterOne(RunProgress progress)
        {
            if (progress.Stage == "sweep")
            {
                stop.Cancel();
            }
        }

        Assert.ThrowsAny<OperationCanceledException>(() =>
            Sweep(Config, Tiny.Context with { Cancellation = stop.Token, Progress = new OnProgress(StopAfterOne) }));
        var report = folder["split.pretrain_recordings=1_seed=0/report.html"];
        File.WriteAllText(report, "kept");
        var runs = Sweep(Config, Tiny.Context).Runs;

        Assert.Equal("kept", File.ReadAllText(report));
        Assert.Equal([0, 1], runs.Select(run => run.Seed));
        Assert.Equal(runs[0].Result.Split.Test, runs[1].Result.Split.Test);
        Assert.Equal(Assert.Single(runs[0].Result.Split.Pretrain), Assert.Single(runs[1].Result.Split.Pretrain));
        Assert.True(File.Exists(folder["figures/sweep.png"]));

        var table = File.ReadAllLines(folder["sweep.csv"]).Select(line => line.Split(',')).ToList();
        double Cell(string column) => double.Parse(table[1][Array.IndexOf(table[0], column)], CultureInfo.InvariantCulture);
        var scores = runs.Select(run => run.Result.Rows.Single(row => row.Features == FeatureSource.Pretrained).Confusion)
            .ToList();
        Assert.Equal(["features", "pretrained", "untrained", "bandpower"], table.Select(row => row[1]));
        Assert.Equal((scores[0].Kappa + scores[1].Kappa) / 2, Cell("kappa"), 1e-12);
        Assert.Equal(Math.Abs(scores[0].MacroF1 - scores[1].MacroF1) / Math.Sqrt(2), Cell("macro_f1_std"), 1e-12);

        Assert.Contains(
            "training.steps: 1 before, 2 now",
            Tiny.Refusal(() => Sweep(Config.With(["training.steps=2"]), Tiny.Context)));
    }

    [Fact]
    public void Every_combination_is_a_setting_and_lists_stay_whole()
    {
        var options = new SweepOptions { Vary = ["evaluation.methods=[knn,linear],knn", "data.labels.rename.a=W,N1"] };
        var settings = SweepSetting.All(Config.With(["data.labels.rename.b=REM"]), options, null, null);

        Assert.Equal([2, 2, 1, 1], settings.Select(setting => setting.Config.Evaluation.Methods.Count));
        Assert.Equal(["W", "N1", "W", "N1"], settings.Select(setting => setting.Config.Data.Labels.Rename["a"]));
        Assert.All(settings, setting => Assert.Equal("REM", setting.Config.Data.Labels.Rename["b"]));
    }

    [Theory]
    [InlineData("training.steps", "key=a,b")]
    [InlineData("training.steps=1,", "no empty value")]
    [InlineData("training.steps=1,0", "--vary training.steps=0")]
    [InlineData("training.step=1,2", "nearest valid key")]
    [InlineData("training.learning_rate=0.1,0.10", "the same config")]
    [InlineData("seed=1,2", "--seeds")]
    [InlineData("split.test_share=0.2,0.5", "one split")]
    [InlineData("evaluation.folds=2,9", "evaluation.folds is 9")]
    public void A_bad_setting_is_refused_before_any_run(string vary, string reason)
    {
        var options = new SweepOptions { Vary = [vary] };

        Assert.Contains(
            reason,
            Tiny.Refusal(() => Experiment.Sweep(Tiny.Store.Folder, Config, options, folder.Path, Tiny.Context)));
        Assert.Empty(Directory.GetDirectories(folder.Path));
    }
}
