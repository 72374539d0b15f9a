using EegFoundation.Evaluation;
using EegFoundation.Models;
using EegFoundation.Runtime;
using EegFoundation.Training.Monitors;

namespace EegFoundation.Experiments;

public static partial class Experiment
{
    /// <summary>
    /// As <c>Run</c>, but from the weights of <paramref name="modelFolder"/>, a run or model folder. The encoder and the
    /// preprocessing are that model's, and test subjects are drawn from those that it has not seen. Without a task, the model is
    /// evaluated as it is, and fine-tuned unless the config chooses other methods.
    /// </summary>
    public static EvaluationResult RunFrom(
        string modelFolder,
        string data,
        ExperimentConfig config,
        string folder,
        RunContext? context = null,
        IReadOnlyList<EncoderMonitor>? monitors = null)
    {
        context ??= new RunContext();
        using var start = new StartingModel(modelFolder);
        return RunWhole(start, data, start.Adopt(config, context.Warn), new RunFolder(folder), context, monitors ?? []);
    }

    /// <summary>
    /// As <c>Pretrain</c>, but from the weights of <paramref name="modelFolder"/>, a run or model folder, with its encoder and
    /// preprocessing. The new model, which the caller disposes, remembers all subjects that its ancestors saw.
    /// </summary>
    public static EegModel PretrainFrom(
        string modelFolder,
        string data,
        ExperimentConfig config,
        string folder,
        RunContext? context = null,
        IReadOnlyList<EncoderMonitor>? monitors = null)
    {
        context ??= new RunContext();
        using var start = new StartingModel(modelFolder);
        return PretrainOnly(start, data, start.Adopt(config, context.Warn), new RunFolder(folder), context, monitors ?? []);
    }
}
