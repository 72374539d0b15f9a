using System.Text.Json.Nodes;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Training;

/// <summary>A training run's folder: its checkpoints and its log. Every process resumes from it, and one writes to it.</summary>
internal sealed class TrainingOutput : IDisposable
{
    private readonly FolderLock? held;
    private readonly Checkpoints checkpoints;
    private readonly MetricsLog? log;

    /// <summary>Takes the folder, and fills <paramref name="state"/> from its newest checkpoint.</summary>
    public TrainingOutput(
        string folder,
        JsonNode recipe,
        int keep,
        IReadOnlyDictionary<string, Tensor> state,
        IReadOnlyList<string> columns,
        RunContext context)
    {
        var communicator = context.Communicator;
        var own = Path.Combine(folder, Checkpoints.FolderName);
        checkpoints = new Checkpoints(own, recipe, keep);
        held = communicator.Writes ? FolderLock.Take(own) : null;
        try
        {
            StepsDone = checkpoints.Restore(state, context.Warn);
            if (communicator.Gather($"{StepsDone}").Distinct().Count() > 1)
            {
                throw new EegFoundationException(
                    $"{folder}: the ranks see different checkpoints; the run folder must be on a file system that all share.");
            }

            log = communicator.Writes ? new MetricsLog(folder, columns, StepsDone) : null;
        }
        catch
        {
            held?.Dispose();
            throw;
        }
    }

    /// <summary>The steps that the run had done when it was opened.</summary>
    public int StepsDone { get; }

    public string? NewestCheckpoint => checkpoints.Newest;

    public void Log(int step, IReadOnlyDictionary<string, double> values) => log?.Write(step, values);

    public void Save(int step, IReadOnlyDictionary<string, Tensor> state)
    {
        if (held is not null)
        {
            checkpoints.Save(step, state);
        }
    }

    public void Dispose()
    {
        held?.Dispose();
        log?.Dispose();
    }
}
