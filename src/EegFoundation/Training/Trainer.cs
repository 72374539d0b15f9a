using System.Text.Json.Nodes;
using EegFoundation.Datasets.Windows;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training.Optimizers;
using static System.FormattableString;
using static TorchSharp.torch;

namespace EegFoundation.Training;

/// <summary>
/// The one training loop, for pretraining, fine-tuning and supervised baselines. A step is a function of the seed and its number.
/// </summary>
internal sealed class Trainer(
    TrainingTask task,
    SampleSource samples,
    TrainingOptions options,
    RandomSource seed,
    RunContext context)
{
    private static readonly string[] Columns = ["loss", "learning_rate", "gradient_norm"];
    private readonly Communicator communicator = context.Communicator;
private readonly List<IConstrained> constrained = [.. task.modules().OfType<IConstrained>()];

    /// <summary>What progress calls this run.</summary>
    public required string Stage { get; init; }

    /// <summary>
    /// The folder for metrics and checkpoints, and what must be the same to resume from them; null keeps neither.
    /// </summary>
    public (string Folder, JsonNode Recipe)? Output { get; init; }

    public ITrainingObserver? Observer { get; init; }

    private int LocalCount => options.BatchSize / communicator.Size;

    public void Run()
    {
        using var optimizer = new Optimizer(task, options);
        var state = TensorState
            .Prefixed("task.", task.state_dict())
            .Concat(TensorState.Prefixed("optimizer.", optimizer.State)).Concat(TensorState.Prefixed("observer.", Observer?.State ?? []))
            .ToDictionary();
        var folder = Output is null ? null : Path.Combine(Output.Value.Folder, Checkpoints.FolderName);
        using var held = folder is null ? null : FolderLock.Take(folder);
        var checkpoints = folder is null ? null : new Checkpoints(folder, Output!.Value.Recipe, options.KeepCheckpoints);
        var start = checkpoints?.Restore(state, context.Warn) ?? 0;
        using var log = Output is null
            ? null
            : new MetricsLog(Output.Value.Folder, [.. Columns, .. Observer?.Columns ?? []], start);
        using var loader = new BatchLoader(
            samples,
            seed.Derive("samples"),
            options.BatchSize,
            communicator.Rank * LocalCount,
            LocalCount);
        var meter = new ProgressMeter(context, Stage, options.Steps, start);

        for (var done = start + 1; done <= options.Steps && Observer?.IsDone != true; done++)
        {
            using var host = loader.Take(done - 1);
            var values = Step(host, optimizer, new TrainingStep(done - 1, options.Steps));
            if (values is null)
            {
                throw Diverged(done, checkpoints);
            }

            using (NewDisposeScope())
            using (no_grad())
            {
                Observer?.Observe(done, values);
            }

            log?.Write(done, values);
            meter.Report(
                done,
                Invariant($"{meter.PerSecond(done) * options.BatchSize:0} samples/s  loss {values["loss"]:0.000}"));
            var stopping = context.Cancellation.IsCancellationRequested;
            if (stopping || done % options.CheckpointEvery == 0 || done == options.Steps || Observer?.IsDone == true)
            {
                ThrowIfNotFinite(state.Values, done, checkpoints);
                checkpoints?.Save(done, state);
            }

            if (stopping)
            {
                throw new OperationCanceledException(context.Cancellation);
            }
        }

        task.zero_grad();
        task.eval();
    }

    // Null if the loss or the gradient is not finite; the weights are then as they were.
    private Dictionary<string, double>? Step(HostBatch host, Optimizer optimizer, TrainingStep step)
    {
        using var scope = NewDisposeScope();
        task.train();
        task.zero_grad();
        var micro = options.MicroBatchSize ?? LocalCount;
        var parts = Enumerable.Range(0, LocalCount).Chunk(micro).Select(places => places[0]..(places[^1] + 1)).ToList();
        var (loss, outputs) = new Backpropagation(task, communicator, parts, part => Load(host, part, step)).Run(step);
        var gradients = optimizer.Gradients(step);
        communicator.Sum(gradients);
        var norm = gradients.Count == 0 ? zeros_like(loss) : stack(gradients.Select(gradient => gradient.norm())).norm();

        // The step's only read-back.
        var read = stack([loss.@double(), norm.@double()]).cpu().data<double>().ToArray();
        if (!read.All(double.IsFinite))
        {
            return null;
        }

        optimizer.Step(step, options.ClipNorm is { } clip ? Math.Min(1, clip / (read[1] + 1e-6)) : 1);
        using (no_grad())
        {
            constrained.ForEach(module => module.Constrain());
task.AfterStep(outputs, step);
        }

        return Columns.Zip([read[0], Schedules.LearningRate(options, step.Index), read[1]]).ToDictionary();
    }

    private Batch Load(HostBatch host, Range part, TrainingStep step)
    {
        var (first, count) = part.GetOffsetAndLength(host.Count);
        var (place, device) = ((communicator.Rank * LocalCount) + first, task.Device());
        seed.Derive("dropout").Derive(step.Index).Derive(place).SeedTorch();
        var random = new BatchRandom(seed.Derive("views").Derive(step.Index), place, count, device);
        return host.ToBatch(first, count, samples.Channels.Montage, random, device);
    }

    // An update can overflow although its gradient was finite, and must not replace a good checkpoint.
    private void ThrowIfNotFinite(IEnumerable<Tensor> state, int step, Checkpoints? checkpoints)
    {
        using var scope = NewDisposeScope();
        if (!state.All(tensor => tensor.isfinite().all().item<bool>()))
        {
            throw Diverged(step, checkpoints);
        }
    }

    private EegFoundationException Diverged(int step, Checkpoints? checkpoints) =>
        new(
            $"{Stage}: the loss, its gradient or the weights are not finite at step {step}, so training stopped. "
                + (
                    checkpoints?.Newest is { } path ? $"The last good checkpoint is {path}. "
                    : checkpoints is null ? ""
                    : "No checkpoint was due yet. ")
                + "A lower learning_rate or a longer warmup usually helps.");
}
