using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Models;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training.Monitors;
using TorchSharp;

namespace EegFoundation.Training;

/// <summary>Self-supervised pretraining.</summary>
public static class Pretrainer
{
    /// <summary>
    /// Pretrains on the split's pretraining subjects and returns the model, which the caller disposes. With a
    /// <paramref name="folder"/>, it writes <c>metrics.csv</c>, <c>tensorboard/</c>, <c>checkpoints/</c> and <c>model/</c> there,
    /// and resumes an unfinished run. It seeds torch's process-wide generator, from which initial weights and dropout are drawn.
    /// </summary>
    public static EegModel Pretrain(
        Store store,
        SubjectSplit split,
        PretrainingOptions options,
        string? folder = null,
        RunContext? context = null,
        IReadOnlyList<EncoderMonitor>? monitors = null
    ) => Pretrain(null, store, split, options, folder, context ?? new RunContext(), monitors ?? [], null);

    /// <summary>
    /// As <c>Pretrain</c>, but the encoder and any teacher start from the weights of <paramref name="start"/>, which is not
    /// changed. The encoder's settings are that model's, and the store must have its preprocessing. The new model remembers all
    /// subjects that its ancestors saw; <see cref="EegModel.CreateSplit"/> gives a split that tests on none of them.
    /// </summary>
    public static EegModel PretrainFrom(
        EegModel start,
        Store store,
        SubjectSplit split,
        PretrainingOptions options,
        string? folder = null,
        RunContext? context = null,
        IReadOnlyList<EncoderMonitor>? monitors = null
    ) => Pretrain(start, store, split, options, folder, context ?? new RunContext(), monitors ?? [], null);

    internal static EegModel Pretrain(
        EegModel? start,
        Store store,
        SubjectSplit split,
        PretrainingOptions options,
        string? folder,
        RunContext context,
        IReadOnlyList<EncoderMonitor> monitors,
        Action<IReadOnlyList<TaskFigure>>? onFigures)
    {
        Options.Validate(options, "");
        if (start is not null)
        {
            Continuation.Check(start, store, split, options, folder, context);
            options = options with { Encoder = start.Config.Encoder };
        }

        if (OwnSettings.Loss(options) is { } loss)
        {
            context.Warn(loss);
        }

        var seed = new RandomSource(options.Seed);
        using var initial =
            start is null ? Untrained(store, options, folder, context) : Lineage.Child(start, store, context.Warn);
        seed.Derive("task").SeedTorch();
        var taskOptions = options.Training.Groups is null ? options.Task : options.Task.ForGroups();
        using var task = taskOptions.Build(initial.Encoder);
        task.to(Devices.Resolve(context));

        var montage = options.Encoder.TakesOneChannel ? null : initial.Config.Input.Montage;
        var samples = UnlabelledSamples.TryCreate(store, split.Pretrain, task.Windows, montage)
            ?? throw new EegFoundationException(
                $"{store.Source}: the task '{task.GetName()}' needs {task.Windows.Placement.Need(task.Windows.WindowS)}, "
                    + "and no recording to pretrain on has that.");
        var subjects = split.Pretrain;
        var recordings = store.Of(split.Pretrain);
        if (split.Cap?.Draw(samples.Recordings, context.Warn) is { } drawn)
        {
            samples = UnlabelledSamples.TryCreate(store, subjects, task.Windows, montage, drawn.Contains)!;
            recordings = samples.Recordings;
            subjects = [.. subjects.Intersect(recordings.Select(recording => recording.Subject))];
        }

        if (task.Windows.Recombine && !store.Recordings.Any(Recombination.IsPossible))
        {
            context.Warn($"{store.Source}: no two channels are known to share a reference, so none are recombined.");
        }

        var validation = UnlabelledSamples.TryCreate(store, split.Validation, task.Windows, montage);
        var monitor = new PretrainingMonitor(task, samples, validation, options, monitors, context);
        new Trainer(task, samples.InGroups(options.Training.Groups), options.Training, seed.Derive("pretrain"), context)
        {
            Stage = "pretrain",
            Output = folder is null ? null : (folder, Recipe.Of(options, store, recordings, montage, initial.Config.Parent)),
            Observer = context.Communicator.Writes ? monitor : null,
        }.Run();

        var config = initial.Config with
        {
            Task = task.GetName(),
            PretrainedOn = [.. initial.PretrainedOn.Union(subjects).Order(StringComparer.Ordinal)],
            SignalHashes = [.. initial.Config.SignalHashes.Union(recordings.SelectMany(recording => recording.Entry.Hashes()))],
        };
        var model = new EegModel(config, task.Result.Copy());
        if (folder is not null && context.Communicator.Writes)
        {
            model.Save(Path.Combine(folder, EegModel.FolderName));
            onFigures?.Invoke(monitor.Figures());
        }

        context.Communicator.WaitForAll();
        return model;
    }

    private static EegModel Untrained(Store store, PretrainingOptions options, string? folder, RunContext context)
    {
        IReadOnlyList<string>? montage = null;
        if (options.Encoder.NeedsMontage)
        {
            var resumed = folder is null ? null : ResumedMontage.Of(folder, store);
            montage = resumed ?? CommonMontage.Find(store, context.Warn);
        }

        return EegModel.Create(store, options.Encoder, options.Seed, options.Task.WindowS, montage, torch.CPU);
    }
}
