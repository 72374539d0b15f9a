using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Knn;
using EegFoundation.Models;
using EegFoundation.Runtime;
using EegFoundation.Training;

namespace EegFoundation.Experiments;

/// <summary>Whole runs from a config. <c>data</c> is a folder of recordings or a prepared store.</summary>
public static class Experiment
{
    /// <summary>
    /// Prepares, pretrains and evaluates, and writes all of it into <paramref name="folder"/>. An unfinished run there is
    /// resumed.
    /// </summary>
    public static EvaluationResult Run(string data, ExperimentConfig config, string folder, RunContext? context = null)
    {
        context ??= new RunContext();
        var run = new RunFolder(folder);
        using var held = run.Claim(config, context);
        var store = Store.Prepare(data, run.Store, config.Data, config.Preprocessing, context);
        var split = SubjectSplit.Create(store, config.Split, config.Seed);
        using (
            var untrained = EegModel.Create(
                store,
                config.Encoder,
                config.Seed,
                config.Task?.WindowS,
                context with
                {
                    Warn = _ => { },
                }))
        {
            Evaluator.Check(untrained, store, split, config.Evaluation);
        }

        using var model = Train(store, split, config, run, context);
        return Evaluate(model, store, split, config, run, context);
    }

    /// <summary>Prepares and pretrains, or resumes, in <paramref name="folder"/>. The caller disposes the model.</summary>
    public static EegModel Pretrain(string data, ExperimentConfig config, string folder, RunContext? context = null)
    {
        if (config.Task is null)
        {
            throw new EegFoundationException("The config has no task section, so there is nothing to pretrain.");
        }

        context ??= new RunContext();
        var run = new RunFolder(folder);
        using var held = run.Claim(config, context);
        var store = Store.Prepare(data, run.Store, config.Data, config.Preprocessing, context);
        return Train(store, SubjectSplit.Create(store, config.Split, config.Seed), config, run, context);
    }

    /// <summary>
    /// Evaluates the model of <paramref name="modelFolder"/>, a run or model folder, and writes the results into
    /// <paramref name="folder"/>. The encoder and the preprocessing are the model's, whatever <paramref name="config"/> says; by
    /// default that is the run's own. Subjects that it does not name keep the part that they had in the run.
    /// </summary>
    public static EvaluationResult Evaluate(
        string data,
        string modelFolder,
        string folder,
        ExperimentConfig? config = null,
        RunContext? context = null)
    {
        context ??= new RunContext();
        using var model = EegModel.Load(modelFolder, context);
        var (origin, output) = (RunFolder.OfModel(modelFolder), new RunFolder(folder));
        config = Options.Validate(config ?? origin.ConfigForEvaluation([]), "") with
        {
            Encoder = model.Config.Encoder,
            Preprocessing = model.Preprocessing,
            Task = null,
        };
        using var held = output.ClaimForEvaluation(origin);
        var store = Store.Prepare(data, output.Store, config.Data, config.Preprocessing, context);
        var split = SubjectSplit.Create(store, origin.InheritSplit(config.Split, store), config.Seed, model.PretrainedOn);
        var result = Evaluate(model, store, split, config, output, context);
        if (!output.HasCheckpoints)
        {
            output.SaveConfig(config, split);
        }

        return result;
    }

    private static EegModel Train(Store store, SubjectSplit split, ExperimentConfig config, RunFolder run, RunContext context)
    {
        // A run that is resumed keeps its config until its checkpoint has accepted the new one.
        if (!run.HasCheckpoints)
        {
            run.SaveConfig(config, split);
        }

        if (config.Task is null)
        {
            var untrained = EegModel.Create(store, config.Encoder, config.Seed, context: context);
            untrained.Save(run.Model);
            return untrained;
        }

        var options = new PretrainingOptions
        {
            Encoder = config.Encoder,
            Task = config.Task,
            Training = config.Training,
            Monitors = config.Monitors,
            Seed = config.Seed,
        };
        var knn = KnnMonitor.TryCreate(store, split, config.Monitors.Windows);
        var model = Pretrainer.Pretrain(store, split, options, run.Path, context, knn is null ? [] : [knn], run.SaveFigures);
        run.SaveConfig(config, split);
        return model;
    }

    private static EvaluationResult Evaluate(
        EegModel model,
        Store store,
        SubjectSplit split,
        ExperimentConfig config,
        RunFolder run,
        RunContext context)
    {
        var result = Evaluator.Evaluate(model, store, split, config.Evaluation, config.Seed, context, (windows, embeddings) =>
            run.SaveEmbeddings(windows, embeddings, store.Labels.ClassNames));
        result.Save(run.Results);
        return result;
    }
}
