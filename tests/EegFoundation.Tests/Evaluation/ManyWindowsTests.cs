using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Experiments;
using EegFoundation.Models;
using EegFoundation.Training.Monitors;

namespace EegFoundation.Tests.Evaluation;

public sealed class ManyWindowsTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Features_in_blocks_give_the_scores_of_features_in_memory()
    {
        using var model = EegModel.Create(Tiny.Store, Tiny.Transformer, context: Tiny.Context);
        var options = new EvaluationOptions
        {
            Methods = [EvaluationMethod.Knn, EvaluationMethod.Linear, EvaluationMethod.Context, EvaluationMethod.PerToken],
            PerToken = new() { Steps = 10 },
            Supervised = new() { Steps = 1, BatchSize = 4 },
        };
        var run = new EvaluationRun(LabelledData.Collect(Tiny.Store, Tiny.Split), Tiny.Split, options, 0, Tiny.Context);

        AssertSameScores(run.Run(model), (run with { MostHeldValues = 3000 }).Run(model));
    }

    [Fact]
    public void Results_and_features_outlast_a_failure_and_the_features_go_at_the_end()
    {
        Directory.CreateDirectory(folder["run/embeddings.npy"]);
        EvaluationResult Run() => Experiment.Run(Tiny.Store.Folder, Tiny.Config, folder["run"], Tiny.Context);
        Dictionary<string, DateTime> Cached() =>
            Directory.GetFiles(folder["run/feature-cache"]).ToDictionary(path => path, File.GetLastWriteTimeUtc);

        Assert.Contains("embeddings.npy", Tiny.Refusal(() => Run()));
        var (saved, cached) = (EvaluationResult.Load(folder["run/results.json"]), Cached());
        Tiny.Refusal(() => Run());
        Assert.Equal(3 * 4, cached.Count);
        Assert.Equal(cached, Cached());

        File.WriteAllText(cached.Keys.First(), "cut off");
        Directory.Delete(folder["run/embeddings.npy"]);
        AssertSameScores(saved, Run());
        Assert.False(Directory.Exists(folder["run/feature-cache"]));
    }

    [Fact]
    public void Two_ranks_give_the_scores_of_one()
    {
        var config = Tiny.Config.With(
            ["evaluation.folds=2", "evaluation.methods=[linear,supervised]", "evaluation.supervised={steps: 2, batch_size: 4}"]);
        config = config with { Training = config.Training with { Steps = 1 } };
        config.Save(folder["config.yaml"]);
        string[] words = ["run", Tiny.Store.Folder, "--config", folder["config.yaml"], "--out", folder["two"], "--device", "cpu"];
        Eegfm.RunProgram([.. Mpirun.Two("mpich"), .. Eegfm.Command, .. words]).Succeeded();

        var one = Experiment.Run(Tiny.Store.Folder, config, folder["one"], Tiny.Context);
        AssertSameScores(one, EvaluationResult.Load(folder["two/results.json"]));
    }

    [Fact]
    public void Monitors_shrink_with_the_run_unless_they_are_set()
    {
        static MonitorOptions Settle(int steps, MonitorOptions options) =>
            new MonitorBudget(new() { Steps = steps, BatchSize = 32 }, 1, 8, Validates: false).Settle(options);

        // 40 steps afford 230 passes. 64 windows take 3 × 64, and 16 × 2 views; 128 would take more than 384.
        Assert.True(Settle(40, new()) is { Times: 1, Windows: 64, ViewedWindows: 16, Views: 2 });
        Assert.True(Settle(100_000, new()) is { Times: 10, Windows: 1024, ViewedWindows: 256, Views: 4 });
        Assert.True(Settle(2, new() { Times = 2, Windows = 1024 }) is { Times: 2, Windows: 1024 });
        Assert.Equal(0, Settle(2, new()).Times);
    }

    // Rounding may move one window of 120.
    private static void AssertSameScores(EvaluationResult expected, EvaluationResult actual)
    {
        static IEnumerable<double> Scores(EvaluationResult result) =>
            result.Studies.SelectMany(study => study.Rows).Select(row => row.Scores["accuracy"].Mean);
        Assert.Equal(Scores(expected), Scores(actual), (first, second) => Math.Abs(first - second) < 0.01);
    }
}
