using System.Diagnostics;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Experiments;
using EegFoundation.Experiments.Sizing;
using EegFoundation.Models;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;
using static TorchSharp.torch;

namespace EegFoundation.Benchmarks.Speed;

/// <summary>Training steps through the real trainer, from the store to the optimiser.</summary>
internal static class Steps
{
    public const int WarmUp = 2;

    // .NET optimises its code during a run's first seconds, which for the short steps of these CNNs is more than two steps.
    private const int ShortStepsWarmUp = 12, ShortSteps = 32;
    private static readonly string[] WithShortSteps = ["usleep", "contrawr"];

    // The peers' scripts hold the same settings.
    private static readonly Dictionary<string, string[]> Settings = new()
    {
        ["contrastive"] = ["task=contrastive", "training.batch_size=64"],
        ["contrastive-dropout"] = ["task=contrastive", "training.batch_size=64", "encoder.dropout=0.1"],
        ["dino"] = ["task=dino", "training.batch_size=32", "task.global_lengths_s=10,20", "task.local_lengths_s=1,2,3,5"],
        ["usleep"] = ["encoder=usleep", "task=contrastive", "training.batch_size=8"],
        ["contrawr"] = ["encoder=contrawr-cnn", "task={type: contrawr, augmentations: [rotate]}", "training.batch_size=128"],
        ["maeeg"] = ["encoder={type: bendr, layer_drop: 0}", "task=maeeg", "training.batch_size=32"],
        ["smallest"] =
        [
            "encoder.preset=small",
            "task={type: contrastive, min_mask_rate: 0.35, max_mask_rate: 0.9}",
            "training.steps=100",
        ],
    };

    public static ExperimentConfig Config(string step, params string[] overrides) =>
        ExperimentConfig.FromOverrides(
            [$"training.steps={(WithShortSteps.Contains(step) ? ShortSteps : 8)}", .. Settings[step], .. overrides]);

    /// <summary>The task, which the caller disposes, and its samples.</summary>
    public static (PretextTask Task, SampleSource Samples) Build(ExperimentConfig config, Store store)
    {
        var encoder = EegModel.Create(store, config.Encoder, context: new RunContext { Device = "cpu" }).Encoder;
        var task = config.Task!.Build(encoder);
        return (task, UnlabelledSamples.TryCreate(store, store.Subjects, task.Windows, encoder.Input.Montage)!);
    }

    public static Batch Load(SampleSource samples, int count, int step)
    {
        using var host = new HostBatch(
            [.. Enumerable.Range(step * count, count).Select(number => samples.Draw(new RandomSource(0), number))],
            samples.WindowSamples);
        return host.ToBatch(0, count, samples.Channels.Montage, new BatchRandom(new RandomSource(step), 0, count, CPU), CPU);
    }

    public static Measurement Time(string name, string[] overrides, string store, RunContext context)
    {
        var (config, warmUp) = (Config(name, overrides), WithShortSteps.Contains(name) ? ShortStepsWarmUp : WarmUp);
        var (task, samples) = Build(config, Store.Open(store));
        var (clock, ends) = (Stopwatch.StartNew(), new List<double>());
        var trainer = new Trainer(
            task,
            samples,
            config.Training,
            new RandomSource(0),
            context with
            {
                Progress = new EachStep(() => ends.Add(clock.Elapsed.TotalSeconds)),
            })
        {
            Stage = "",
        };
        var operations = 0.0;
        trainer.Run();
        var measured = Measurement.Of(ends.Zip(ends.Skip(1), (before, after) => after - before).Skip(warmUp - 1)) with
        {
            WaitingShare = trainer.WaitedForData.TotalSeconds / ends[^1],
        };

        // Masks and crops differ from step to step, so the very same steps are counted, without their gradients.
        var (size, steps) = (
            Math.Min(128, config.Training.BatchSize),
            Enumerable.Range(warmUp, Math.Min(8, config.Training.Steps - warmUp)).ToList());
        foreach (var step in steps)
        {
            using var scope = NewDisposeScope();
            using var noGradient = no_grad();
            var batch = Load(samples, size, step);
            var same = new Batch(
                batch.Windows,
                batch.Targets,
                batch.Microvolt,
                batch.RateHz,
                batch.Montage,
                new BatchRandom(new RandomSource(0).Derive("views").Derive(step), 0, size, CPU));
            operations += OperationCount.Of(task, () => task.Forward(same));
        }

        return measured with
        {
            Operations = operations / steps.Count / size * config.Training.BatchSize,
        };
    }

    private sealed class EachStep(Action note) : IProgress<RunProgress>
    {
        public void Report(RunProgress value) => note();
    }
}
