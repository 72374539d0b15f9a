using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Experiments;

public static partial class Experiment
{
    /// <summary>
    /// Trains a classifier for the model of <paramref name="modelFolder"/> on all labelled subjects of <paramref name="data"/>,
    /// and writes both into <paramref name="folder"/>, for prediction. Nothing is tested, and the split plays no part.
    /// <paramref name="config"/> is by default the run's own, and <paramref name="method"/> its primary one.
    /// </summary>
    public static FitResult Fit(
        string data,
        string modelFolder,
        string folder,
        ExperimentConfig? config = null,
        EvaluationMethod? method = null,
        RunContext? context = null)
    {
        context ??= new RunContext();
        using var model = EegModel.Load(modelFolder, context);
        var (origin, output) = (RunFolder.OfModel(modelFolder), new RunFolder(folder));
        config = RunInheritance.ConfigFor(model, origin, config, context.Warn);
        if (config.Split.TrainSubjects.Concat(config.Split.ValidationSubjects).Concat(config.Split.TestSubjects).Any())
        {
            context.Warn("The subjects that split names are not set apart: fit learns from every labelled subject.");
        }

        Evaluator.RefuseEvaluated(folder);
        using var held = RunClaim.ForEvaluation(output, origin, model, context);
        context.Communicator.WaitForAll();
        var store = Store.Resume(data, output.Store, config.Data, config.Preprocessing, context);
        var result = Evaluator.Fit(model, store, folder, config.Evaluation, method, config.Seed, context);
        if (context.Communicator.Writes && !output.HasMetrics)
        {
            var evaluation = method is { } kind ? config.Evaluation with { Methods = [kind], Primary = kind } : config.Evaluation;
            output.SaveConfig(config with { Evaluation = evaluation }, new SubjectSplit([], [], [], []));
        }

        context.Communicator.WaitForAll();
        return result;
    }
}
