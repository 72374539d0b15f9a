using System.Text.Json.Nodes;
using EegFoundation.Datasets.Windows;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training.Optimizers;
using TorchSharp.Modules;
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
    private readonly Device device = task.Device();

    /// <summary>What progress calls this run.</summary>
    public required string Stage { get; init; }

    /// <summary>
    /// The folder for metrics and checkpoints, and what must be the same to resume from them; null keeps neither.
    /// </summary>
    public (string Folder, JsonNode Recipe)? Output { get; init; }

    public ITrainingObserver? Observer { get; init; }

    public TimeSpan WaitedForData { get; private set; }

    private int LocalCount => options.BatchSize / communicator.Size;

    private int FirstPlace => communicator.Rank * LocalCount;

    public void Run()
    {
        Check();
        using var tf32 = options.Tf32 && device.type == TorchSharp.DeviceType.CUDA ? new Tf32Products() : null;
        using var optimizer = new Optimizer(task, options);
        var state = TensorState
            .Prefixed("task.", task.state_dict())
            .Concat(TensorState.Prefixed("optimizer.", optimizer.State))
            .Concat(TensorState.Prefixed("observer.", Observer?.State ?? []))
            .ToDictionary();
        using var output = OpenOutput(state);
        using var sharedNorms = new SharedBatchNorm(task, communicator);
        using var loneValues = GuardLoneValues();
        using var loader = new BatchLoader(
            samples,
            seed.Derive("samples"),
            options.BatchSize,
            FirstPlace..(FirstPlace + LocalCount),
            device);
        var meter = new ProgressMeter(context, Stage, options.Steps, output?.StepsDone ?? 0);

        for (var done = (output?.StepsDone ?? 0) + 1; done <= options.Steps && Observer?.IsDone != true; done++)
        {
            var values = Step(loader, optimizer, new TrainingStep(done - 1, options.Steps)) ?? throw Diverged(done, output);
            using (NewDisposeScope())
            using (no_grad())
            {
                Observer?.Observe(done, values);
            }

            output?.Log(done, values);
            meter.Report(
                done,
                Invariant($"{meter.PerSecond(done) * options.BatchSize:0} samples/s  loss {values["loss"]:0.000}"));
            var stopping = communicator.Any(context.Cancellation.IsCancellationRequested);
            if (stopping || done % options.CheckpointEvery == 0 || done == options.Steps || Observer?.IsDone == true)
            {
                SaveIfFinite(done, state, output);
            }

            if (stopping)
            {
                throw new OperationCanceledException(context.Cancellation);
            }
        }

        WaitedForData = loader.Waited;
        task.zero_grad();
        task.eval();
    }

    // Ranks share their statistics, and so always have several values.
    private LoneValueGuard? GuardLoneValues() =>
        options.MicroBatchSize < LocalCount && communicator.Size == 1
            ? new LoneValueGuard(
                task,
                $"{Stage}: micro_batch_size {options.MicroBatchSize} cuts a part of one sample from the batch of {LocalCount}, "
                    + "and batch norm needs two or more. Choose sizes that leave no sample alone.")
            : null;

    private TrainingOutput? OpenOutput(Dictionary<string, Tensor> state)
    {
        if (Output is null)
        {
            return null;
        }

        var (folder, recipe) = Output.Value;
        return new TrainingOutput(
            folder, recipe, options.KeepCheckpoints, state, [.. Columns, .. Observer?.Columns ?? []], context);
    }

    // An update can overflow although its gradient was finite, and must not replace a good checkpoint.
    private void SaveIfFinite(int done, Dictionary<string, Tensor> state, TrainingOutput? output)
    {
        using var scope = NewDisposeScope();
        if (!state.Values.All(tensor => tensor.isfinite().all().item<bool>()))
        {
            throw Diverged(done, output);
        }

        output?.Save(done, state);
    }

    private void Check()
    {
        var taken = Columns.Append("step").ToHashSet();
        foreach (var column in Observer?.Columns ?? [])
        {
            if (string.IsNullOrWhiteSpace(column) || column.AsSpan().ContainsAny(",\"\r\n") || !taken.Add(column))
            {
                throw new EegFoundationException(
                    $"A monitor is named '{column}'; it needs a name that no other column has, without commas or quotes.");
            }
        }

        if (options.BatchSize % communicator.Size != 0)
        {
            throw new EegFoundationException(
                $"training.batch_size is {options.BatchSize}, which {communicator.Size} ranks cannot share equally.");
        }

        if (options.Precision == Precision.Bfloat16)
        {
            Autocast.Check(device);
        }

        if (options.MicroBatchSize < LocalCount && task.modules().OfType<BatchNorm>().Any())
        {
            context.Warn(
                $"{Stage}: batch norm sees only micro-batches of {options.MicroBatchSize}, so the gradient is not exactly that "
                    + "of the whole batch."
            );
        }
    }

    // Null if the loss or the gradient is not finite; the weights are then as they were.
    private Dictionary<string, double>? Step(BatchLoader loader, Optimizer optimizer, TrainingStep step)
    {
        using var scope = NewDisposeScope();
        using var host = loader.Take(step.Index);
        task.train();
        task.zero_grad();
        var parts = Enumerable
            .Range(0, LocalCount)
            .Chunk(options.MicroBatchSize ?? LocalCount)
            .Select(places => places[0]..(places[^1] + 1))
            .ToList();
        using var exchange = communicator.Size > 1 ? new GradientExchange(task, optimizer.Unfrozen(step), communicator) : null;
        var (loss, outputs) = new Backpropagation(task, communicator, parts, part => Forward(host, part, step))
        {
            Groups = samples.Groups,
            Exchange = exchange,
            RunLast = backward => loader.ReadWhile(step.Index + 1, backward),
        }.Run(step);
        var moves = optimizer.Plan(step);
        var norm = moves.Count == 0 ? zeros_like(loss) : stack(moves.Select(move => move.Gradient.norm())).norm();

        // The step's only read-back.
        var read = stack([loss.@double(), norm.@double()]).cpu().data<double>().ToArray();
        if (!read.All(double.IsFinite))
        {
            return null;
        }

        var lossValue = read[0];
        var gradientNorm = read[1];
        var gradientScale = options.ClipNorm is { } clip ? Math.Min(1, clip / (gradientNorm + 1e-6)) : 1;
        optimizer.Step(moves, gradientScale);
        using (no_grad())
        {
            constrained.ForEach(module => module.Constrain());
            task.AfterStep(outputs, step);
        }

        return Columns.Zip([lossValue, Schedules.LearningRate(options, step.Index), gradientNorm]).ToDictionary();
    }

    private Tensor[] Forward(HostBatch host, Range part, TrainingStep step)
    {
        var (first, count) = part.GetOffsetAndLength(host.Count);
        seed.Derive("dropout").Derive(step.Index).Derive(FirstPlace + first).SeedTorch();
        var batch = host.ToBatch(
            first,
            count,
            samples.Channels.Montage,
            new BatchRandom(seed.Derive("views").Derive(step.Index), FirstPlace + first, count, device),
            device);
        using var lowered = options.Precision == Precision.Bfloat16 ? new Autocast(device) : null;
        return Array.ConvertAll(task.Forward(batch), output => output.AtLeastFloat());
    }

    private EegFoundationException Diverged(int step, TrainingOutput? output)
    {
        var checkpoint = output switch
        {
            null => "",
            { NewestCheckpoint: { } path } => $"The last good checkpoint is {path}. ",
            _ => "No checkpoint was due yet. ",
        };
        return new EegFoundationException(
            $"{Stage}: the loss, its gradient or the weights are not finite at step {step}, so training stopped. "
                + $"{checkpoint}A lower learning_rate or a longer warmup_share usually helps.");
    }
}
