using EegFoundation.Datasets;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation;

/// <summary>Scores a model on subjects that it has never seen, always beside its baselines.</summary>
public static partial class Evaluator
{
    /// <summary>
    /// Trains classifiers on the training subjects' labels and scores them on the test subjects. Each frozen method also runs on
    /// the untrained encoder and on band power. A model that you trained yourself is scored as it is, and one
    /// whose weights are still the initial ones is trained from scratch.
    /// </summary>
    /// <param name="model">The model; it is not changed.</param>
    /// <param name="store">The recordings and their labels.</param>
    /// <param name="split">The subjects' parts.</param>
    /// <param name="options">The methods and protocols.</param>
    /// <param name="seed">Draws budgets, folds and batches.</param>
    /// <param name="folder">
    /// If given, its <c>model/</c> gets the model and the primary classifier, for <see cref="Predictor.Load"/>, and a stopped
    /// evaluation resumes from its <c>feature-cache/</c> and <c>training/</c>. Otherwise features go to a temporary folder.
    /// </param>
    /// <param name="context">Progress, warnings and cancellation. Under MPI, all ranks make this call and share it.</param>
    public static EvaluationResult Evaluate(
        EegModel model,
        Store store,
        SubjectSplit split,
        EvaluationOptions? options = null,
        int seed = 0,
        string? folder = null,
        RunContext? context = null)
    {
        var data = LabelledData.Collect(store, split);
        var run = new EvaluationRun(data, split, options ?? new EvaluationOptions(), seed, context ?? new RunContext());
        return Evaluate(model, run, folder);
    }

    internal static EvaluationResult Evaluate(EegModel model, EvaluationRun run, string? folder)
    {
        if (model.NoticeOwnTraining())
        {
            run.Context.Warn(
                "The model was trained outside Pretrainer, so the subjects that it saw are unknown; its scores hold only if "
                    + "the test subjects were not among them.");
        }

        // Its owner's training may have left dropout on.
        var wasTraining = model.Encoder.training;
        model.Encoder.eval();
        try
        {
            return RunAndSave(model, run, folder);
        }
        finally
        {
            model.Encoder.train(wasTraining);
        }
    }

    private static EvaluationResult RunAndSave(EegModel model, EvaluationRun run, string? folder)
    {
        run = ChosenFeatures.Settle(run, model);
        using var copy = ChosenFeatures.CopyOf(model, run.Options);
        var chosen = copy ?? model;
        if (folder is null)
        {
            return run.Run(chosen);
        }

        void Save(FittedClassifier fitted) =>
            fitted.Save(folder, model, chosen.Encoder.Input.Montage, run.Data, run.Split, run.Context);

        run = run with { RunFolder = folder };
        var result = (run with { OnClassifier = Save }).Run(chosen);
        if (run.Context.Communicator.Writes)
        {
            FineTuner.RemoveCheckpoints(run.Folder!);
        }

        return result;
    }
}
