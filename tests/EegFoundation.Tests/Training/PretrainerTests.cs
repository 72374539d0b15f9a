using System.Diagnostics;
using EegFoundation.Augmentations;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.PretextTasks.Contrastive;
using EegFoundation.Runtime;
using EegFoundation.Training;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Training;

public sealed class PretrainerTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_same_seed_gives_the_same_model_and_another_seed_another()
    {
        var recipe = Tiny.Recipe() with { Encoder = Tiny.Transformer with { Dropout = 0.1 } };
        Assert.Equal(Train(recipe), Train(recipe));
        Assert.NotEqual(Train(recipe), Train(recipe with { Seed = 1 }));
    }

    [Fact]
    public void A_stopped_run_resumes_to_the_same_weights_and_metrics()
    {
        var recipe = Tiny.Recipe(8) with { Encoder = Tiny.Transformer with { Dropout = 0.1 } };
        StopAt(3, recipe);

        Assert.Equal(Train(recipe, folder["whole"]), Train(recipe, folder["run"]));
        Assert.Equal(File.ReadAllText(folder["whole/metrics.csv"]), File.ReadAllText(folder["run/metrics.csv"]));
        Assert.Equal(Enumerable.Range(1, 8), MetricsLog.Read(folder["run"]).Select(row => (int)row["step"]));
    }

    [Fact]
    public void A_damaged_checkpoint_gives_way_to_the_one_before()
    {
        var recipe = Tiny.Recipe(8);
        recipe = recipe with { Training = recipe.Training with { CheckpointEvery = 2 } };
        StopAt(4, recipe);
        var newest = Directory.GetFiles(folder["run/checkpoints"], "step-*").Max();
        var bytes = File.ReadAllBytes(newest);
        bytes[^50] ^= 1;
        File.WriteAllBytes(newest, bytes);
        var warnings = new List<string>();

        Assert.Equal(Train(recipe), Train(recipe, folder["run"], Tiny.Context with { Warn = warnings.Add }));
        Assert.Contains(warnings, warning => warning.Contains("checksum"));
    }

    [Fact]
    public void Resuming_under_other_settings_is_refused_with_the_difference()
    {
        StopAt(2, Tiny.Recipe(8));
        Assert.Contains("training.steps: 8 before, 9 now", Tiny.Refusal(() => Train(Tiny.Recipe(9), folder["run"])));
    }

    [Fact]
    public void Resuming_on_the_same_samples_under_other_channel_names_is_refused()
    {
        var recipe = Tiny.Recipe(2) with { Encoder = Catalog.Encoder("eegnet"), Task = Catalog.Task("simclr") };
        Directory.CreateDirectory(folder["data"]);
        var random = new RandomSource(0);
        float[] Noise(int _) => [.. Enumerable.Range(0, 12_000).Select(_ => (float)random.Uniform(-50, 50))];
        NpyWriter.Write(folder["data/a.npy"], [.. Enumerable.Range(0, 2).Select(Noise)], 12_000);
        void Pretrain(params string[] names)
        {
            var data = new DataOptions { Arrays = new() { RateHz = 100, ChannelNames = names } };
            var store = Store.Prepare(folder["data"], folder[names[0]], data, context: Tiny.Context);
            var split = SubjectSplit.Create(store, new() { TestShare = 0, ValidationShare = 0 });
            Pretrainer.Pretrain(store, split, recipe, folder["run"], Tiny.Context).Dispose();
        }

        Pretrain("C3", "C4");

        Assert.Contains("montage: \"C3, C4\" before, \"C4, C3\" now", Tiny.Refusal(() => Pretrain("C4", "C3")));
    }

    [Fact]
    public void Micro_batches_give_the_gradient_of_the_whole_batch()
    {
        var recipe = Tiny.Recipe(3);
        Train(recipe, folder["whole"]);
        Train(recipe with { Training = recipe.Training with { MicroBatchSize = 3 } }, folder["parts"]);

        Assert.All(MetricsLog.Read(folder["whole"]).Zip(MetricsLog.Read(folder["parts"])), rows =>
        {
            Assert.Equal(rows.First["loss"], rows.Second["loss"], 1e-4);
            Assert.Equal(rows.First["gradient_norm"], rows.Second["gradient_norm"], 1e-3);
        });
    }

    [Fact]
    public void A_loss_that_is_not_finite_stops_the_run_and_leaves_the_last_good_checkpoint()
    {
        var recipe = Tiny.Recipe(8) with { Task = new ContrastiveOptions { Augmentations = [new Poison()] } };
        recipe = recipe with { Training = recipe.Training with { CheckpointEvery = 2 } };
        Poison.Active = false;
        var context = Tiny.Context with { Progress = new OnProgress(progress => Poison.Active = progress.Done >= 5) };

        var message = Tiny.Refusal(() => Train(recipe, folder["run"], context));

        var newest = Directory.GetFiles(folder["run/checkpoints"], "step-*").Max();
        Assert.Contains("not finite at step 6", message);
        Assert.Contains(newest, message);
        using var checkpoint = SafeTensors.Read(newest);
        Assert.Equal("4", checkpoint.Metadata["step"]);
        Assert.All(checkpoint.Tensors.Values, tensor => Assert.True(tensor.isfinite().all().item<bool>()));
        Assert.False(Directory.Exists(folder["run/model"]));
    }

    [Fact]
    public void Tensors_and_memory_stay_flat_over_2000_steps()
    {
        var seen = new List<(long Tensors, long Bytes)>();
        var recipe = Tiny.Recipe(2000) with
        {
            Encoder = Tiny.Transformer with { Layers = 1 },
            Task = new ContrastiveOptions { WindowS = 5 },
        };
        Train(
            recipe,
            folder["run"],
            Tiny.Context with
            {
                Progress = new OnProgress(progress =>
                {
                    if (progress.Done % 500 == 0)
                    {
                        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                        using var process = Process.GetCurrentProcess();
                        seen.Add((DisposeScopeManager.Statistics.ThreadTotalLiveCount, process.WorkingSet64));
                    }
                }),
            });

        Assert.Equal(4, seen.Count);
        Assert.Single(seen.Select(point => point.Tensors).Distinct());
        Assert.InRange(seen[^1].Bytes - seen[0].Bytes, long.MinValue, 30 << 20);
    }

    private static float[] Train(PretrainingOptions recipe, string run = null, RunContext context = null)
    {
        using var model = Pretrainer.Pretrain(Tiny.Store, Tiny.Split, recipe, run, context ?? Tiny.Context);
        return Tiny.Weights(model.Encoder);
    }

    private void StopAt(int step, PretrainingOptions recipe)
    {
        using var stop = new CancellationTokenSource();
        var progress = new OnProgress(report => (report.Done == step ? stop : null)?.Cancel());
        Assert.Throws<OperationCanceledException>(() =>
            Train(recipe, folder["run"], Tiny.Context with { Progress = progress, Cancellation = stop.Token }));
    }

    private sealed record Poison : Augmentation
    {
        public static bool Active;

        public override Tensor Apply(Batch batch) => batch.Signals * (Active ? double.NaN : 1);
    }
}
