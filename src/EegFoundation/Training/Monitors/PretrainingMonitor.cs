using EegFoundation.Datasets.Windows;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using static System.FormattableString;
using static TorchSharp.torch;

namespace EegFoundation.Training.Monitors;

/// <summary>Measures a pretraining run on the same windows every time, and says so when it collapses.</summary>
internal sealed class PretrainingMonitor : ITrainingObserver
{
    private const int WindowsAtOnce = 64;
    private readonly PretextTask task;
    private readonly UnlabelledSamples pretraining;
    private readonly UnlabelledSamples? validation;
    private readonly UnlabelledSamples samples;
    private readonly RunContext context;
    private readonly MonitorOptions options;
    private readonly TrainingOptions training;
    private readonly RandomSource seed;
    private readonly EncoderMonitor[] extras;
    private readonly FingerprintMonitor? fingerprint;
    private readonly List<double> losses = [];

    /// <param name="task">What is trained.</param>
    /// <param name="pretraining">The windows that it is trained on.</param>
    /// <param name="validation">The validation subjects' windows, if there are any; most monitors then use these.</param>
    /// <param name="recipe">The run's settings.</param>
    /// <param name="given">Further monitors, beside those of the settings.</param>
    /// <param name="context">Receives the warning.</param>
    public PretrainingMonitor(
        PretextTask task,
        UnlabelledSamples pretraining,
        UnlabelledSamples? validation,
        PretrainingOptions recipe,
        IReadOnlyList<EncoderMonitor> given,
        RunContext context)
    {
        this.task = task;
        this.pretraining = pretraining;
        this.validation = validation;
        this.context = context;
        samples = validation ?? pretraining;
        training = recipe.Training;
        seed = new RandomSource(recipe.Seed).Derive("monitors");
        extras = [.. given, .. recipe.Monitors.Custom.Select(custom => custom.Build())];
        var budget = new MonitorBudget(training, context.Communicator.Size, pretraining.Recordings.Count, validation is not null);
        options = (budget with { HasOwnMonitors = given.Count > 0 }).Settle(recipe.Monitors);

        // Made before a checkpoint is restored, so that a resumed run too compares with the untrained encoder.
        fingerprint = options.Times > 0 && context.Communicator.Writes
            ? FingerprintMonitor.TryCreate(task, pretraining, options.Windows, new RandomSource(recipe.Seed).Derive("identity"))
            : null;
    }

    public IReadOnlyList<string> Columns =>
    [
        "rankme",
        "lidar",
        "alignment",
        "uniformity",
        FingerprintMonitor.Column,
        .. validation is not null ? ["validation_loss"] : Array.Empty<string>(),
        .. extras.Select(extra => extra.Name),
    ];

    public void Observe(int stepsDone, Dictionary<string, double> values)
    {
        losses.Add(values["loss"]);
        if (!Schedules.IsDue(stepsDone, training.Steps, options.Times))
        {
            return;
        }

        task.eval();
        var plain = Map(samples, 0, options.Windows, batch => [task.Result.Embed(task.ChannelOf(batch, 0).Signals)])[0].cpu();
        var views = Map(samples, 0, options.ViewedWindows, batch =>
            [stack(Enumerable.Range(0, options.Views).Select(view => task.EmbedView(batch, view)), 1)]
        )[0]
            .cpu();
        if (plain.isfinite().all().item<bool>() && views.isfinite().all().item<bool>())
        {
            values["rankme"] = EmbeddingQuality.RankMe(plain);
            values["lidar"] = EmbeddingQuality.Lidar(views);
            values["alignment"] = EmbeddingQuality.Alignment(views.select(1, 0), views.select(1, 1));
            values["uniformity"] = EmbeddingQuality.Uniformity(views.select(1, 0));
            MeasureExtras(stepsDone, values);
            WarnOfCollapse(stepsDone, values["rankme"]);
            WatchFingerprint(stepsDone, values);
        }

        if (validation is not null)
        {
            values["validation_loss"] = ValidationLoss(new TrainingStep(stepsDone - 1, training.Steps));
        }

        losses.Clear();
    }

    /// <summary>The task's pictures of what it has learned.</summary>
    public IReadOnlyList<TaskFigure> Figures()
    {
        using var scope = NewDisposeScope();
        using var noGradient = no_grad();
        return [.. task.Figures(Load(samples, 0, 4))];
    }

    private void MeasureExtras(int stepsDone, Dictionary<string, double> values)
    {
        var data = new MonitorData(Batches(pretraining), validation is null ? null : Batches(validation), stepsDone);
        foreach (var extra in extras)
        {
            using var scope = NewDisposeScope();
            var value = extra is DataMonitor monitor ? monitor.Measure(task.Result, data) : extra.Measure(task.Result);
            if (!double.IsNaN(value))
            {
                values[extra.Name] = value;
            }
        }
    }

    private IEnumerable<Batch> Batches(SampleSource source)
    {
        foreach (var places in Parts(0, options.Windows))
        {
            using var scope = NewDisposeScope();
            yield return task.ChannelOf(Load(source, places[0], places.Length), 0);
        }
    }

    private IEnumerable<int[]> Parts(int first, int count) =>
        Enumerable.Range(first, count).Chunk(Math.Min(WindowsAtOnce, training.MicroBatchSize ?? training.BatchSize));

    private void WatchFingerprint(int stepsDone, Dictionary<string, double> values)
    {
        if (fingerprint is null)
        {
            return;
        }

        var identity = values[FingerprintMonitor.Column] = fingerprint.Measure();
        if (fingerprint.Warning(identity, stepsDone, isGrouped: training.Groups is not null) is { } warning)
        {
            context.Warn(warning);
        }
    }

    private void WarnOfCollapse(int stepsDone, double rank)
    {
        var share = (double)stepsDone / training.Steps;
        var sign =
            share > training.WarmupShare && rank < Math.Min(options.CollapseRank, task.Result.Width / 2.0)
                ? Invariant($"the embeddings span only {rank:0.0} dimensions (RankMe)")
            : share >= 0.5
            && task.CollapsedLoss(training.BatchSize / (training.Groups?.Count ?? 1)) is { } stuck
            && Math.Abs((losses.Average() / stuck) - 1) < 0.005
                ? Invariant($"the loss stays at {stuck:0.000}, that of a network that gives every window the same output")
            : null;
        if (sign is not null)
        {
            context.Warn($"the run is collapsing at step {stepsDone}: {sign}. A lower learning_rate or milder views may help.");
        }
    }

    // In batches and groups of the training size, on which a loss with negatives depends.
    private double ValidationLoss(TrainingStep step) =>
        Enumerable
            .Range(0, Math.Max(1, options.Windows / training.BatchSize))
            .Average(index =>
            {
                using var scope = NewDisposeScope();
                var outputs =
                    Map(samples.InGroups(training.Groups), index * training.BatchSize, training.BatchSize, task.Forward);
                return GroupedLoss.Of(task, outputs, step, training.Groups).item<float>();
            });

    private Tensor[] Map(SampleSource source, int first, int count, Func<Batch, Tensor[]> function)
    {
        var parts = Parts(first, count)
            .Select(places =>
            {
                using var scope = NewDisposeScope();
                var outputs = function(Load(source, places[0], places.Length));
                return outputs.Select(output => output.MoveToOuterDisposeScope()).ToArray();
            })
            .ToList();
        return [.. parts[0].Select((_, index) => cat([.. parts.Select(part => part[index])]))];
    }

    private Batch Load(SampleSource source, int first, int count)
    {
        using var host = new HostBatch(
            [.. Enumerable.Range(first, count).Select(number => source.Draw(seed, number))],
            samples.WindowSamples);
        return host.ToBatch(
            0,
            count,
            samples.Channels.Montage,
            new BatchRandom(seed.Derive("views"), first, count, task.Device()),
            task.Device());
    }
}
