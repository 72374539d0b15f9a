using System.Diagnostics.CodeAnalysis;
using System.IO.Hashing;
using System.Text;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Storage;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Knn;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Experiments.Reports;
using EegFoundation.Models;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Monitors;
using static TorchSharp.torch;

namespace EegFoundation.Experiments;

/// <summary>Whole runs from a config. <c>data</c> is a folder of recordings, a manifest or a prepared store.</summary>
public static partial class Experiment
{
    /// <summary>
    /// Prepares, pretrains, evaluates and reports, and writes all of it into <paramref name="folder"/>. An unfinished run there
    /// is resumed.
    /// </summary>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter.")]
    public static EvaluationResult Run(string data, ExperimentConfig config, string folder, RunContext? context = null) =>
        Run(data, config, folder, context, []);

    /// <summary>The same, with <paramref name="monitors"/> measured beside the built-in ones during pretraining.</summary>
    public static EvaluationResult Run(
        string data,
        ExperimentConfig config,
        string folder,
        RunContext? context,
        IReadOnlyList<EncoderMonitor> monitors
    ) => RunWhole(null, data, config, new RunFolder(folder), context ?? new RunContext(), monitors);

    /// <summary>Prepares and pretrains, or resumes, in <paramref name="folder"/>. The caller disposes the model.</summary>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter.")]
    public static EegModel Pretrain(string data, ExperimentConfig config, string folder, RunContext? context = null) =>
        Pretrain(data, config, folder, context, []);

    /// <summary>The same, with <paramref name="monitors"/> measured beside the built-in ones.</summary>
    public static EegModel Pretrain(
        string data,
        ExperimentConfig config,
        string folder,
        RunContext? context,
        IReadOnlyList<EncoderMonitor> monitors
    ) => PretrainOnly(null, data, config, new RunFolder(folder), context ?? new RunContext(), monitors);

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
        return OnFirstRank(new RunFolder(folder), context, () =>
            EvaluateAlone(data, modelFolder, folder, config, context.Alone()));
    }

    private static EvaluationResult RunWhole(
        StartingModel? start,
        string data,
        ExperimentConfig config,
        RunFolder run,
        RunContext context,
        IReadOnlyList<EncoderMonitor> monitors)
    {
        using var held = run.Claim(config, start, context);
        var store = Store.Resume(data, run.Store, config.Data, config.Preprocessing, context);
        config = WithNamesOf(store, config, context);
        var split = SplitOf(store, config, start);
        var evaluation = PlanEvaluation(start, store, split, config, run, context);
        using var trained = Train(start, store, split, config, run, context, monitors);
        var origin = config.Task is null ? start?.Origin ?? run : run;
        return OnFirstRank(run, context, () => Evaluate(trained, evaluation, config, run, origin));
    }

    private static EegModel PretrainOnly(
        StartingModel? start,
        string data,
        ExperimentConfig config,
        RunFolder run,
        RunContext context,
        IReadOnlyList<EncoderMonitor> monitors)
    {
        if (config.Task is null)
        {
            throw new EegFoundationException("The config has no task section, so there is nothing to pretrain.");
        }

        using var held = run.Claim(config, start, context);
        var store = Store.Resume(data, run.Store, config.Data, config.Preprocessing, context);
        config = WithNamesOf(store, config, context);
        return Train(start, store, SplitOf(store, config, start), config, run, context, monitors);
    }

    private static SubjectSplit SplitOf(Store store, ExperimentConfig config, StartingModel? start) =>
        start?.Model.CreateSplit(store, config.Split, config.Seed) ?? SubjectSplit.Create(store, config.Split, config.Seed);

    // Refuses what would make the evaluation fail, before any time is spent on pretraining.
    private static EvaluationRun PlanEvaluation(
        StartingModel? start,
        Store store,
        SubjectSplit split,
        ExperimentConfig config,
        RunFolder run,
        RunContext context)
    {
        var evaluation = new EvaluationRun(
            LabelledData.Collect(store, split),
            split,
            config.Evaluation,
            config.Seed,
            context.Alone())
        {
            Pretrain = fold => PretrainFold(start, store, fold, config, run, context.Alone()),
        };
        var quiet = context with { Warn = _ => { } };
        using var initial =
            start is null ? EegModel.Create(store, config.Encoder, config.Seed, config.Task?.WindowS, quiet)
            : config.Task is null ? start.Copy(quiet)
            : Lineage.Child(start.Model, store, quiet.Warn);
        var trials = evaluation.Plan(initial).SelectMany(plan => plan.Trials);
        if (!config.Evaluation.AllowOverlap)
        {
            start?.RefuseSeen(store, trials.SelectMany(trial => trial.Split.Test));
        }

        return evaluation;
    }

    private static ExperimentConfig WithNamesOf(Store store, ExperimentConfig config, RunContext context) =>
        config with { Split = new FormerNames(store).Translate(config.Split, context.Warn) };

    private static EvaluationResult OnFirstRank(RunFolder run, RunContext context, Func<EvaluationResult> evaluate)
    {
        var result = context.Communicator.Writes ? evaluate() : null;
        context.Communicator.WaitForAll();
        return result ?? EvaluationResult.Load(run.Results);
    }

    private static EvaluationResult EvaluateAlone(
        string data,
        string modelFolder,
        string folder,
        ExperimentConfig? config,
        RunContext context)
    {
        using var model = EegModel.Load(modelFolder, context);
        var (origin, output) = (RunFolder.OfModel(modelFolder), new RunFolder(folder));
        config = Options.Validate(config ?? origin.ConfigForEvaluation([]), "") with
        {
            Encoder = model.Config.Encoder,
            Preprocessing = model.Preprocessing,
            Task = null,
        };
        using var held = output.ClaimForEvaluation(origin, model);
        var store = Store.Resume(data, output.Store, config.Data, config.Preprocessing, context);
        config = WithNamesOf(store, config, context);
        var parts = origin.InheritSplit(config.Split, store, context.Warn);
        var split = model.CreateSplit(store, parts, config.Seed);
        var evaluation = new EvaluationRun(LabelledData.Collect(store, split), split, config.Evaluation, config.Seed, context);
        var result = Evaluate(model, evaluation, config, output, origin);
        if (!File.Exists(output.In(MetricsLog.FileName)))
        {
            output.SaveConfig(config, split);
        }

        return result;
    }

    private static EegModel Train(
        StartingModel? start,
        Store store,
        SubjectSplit split,
        ExperimentConfig config,
        RunFolder run,
        RunContext context,
        IReadOnlyList<EncoderMonitor> monitors)
    {
        // A run that is resumed keeps its config until its checkpoint has accepted the new one.
        context.Communicator.WaitForAll();
        var own = context.Communicator.Writes ? run : null;
        if (!run.HasCheckpoints)
        {
            own?.SaveConfig(config, split);
        }

        if (config.Task is null)
        {
            if (monitors.Count > 0)
            {
                context.Warn("The config has no task section, so nothing is pretrained and the monitors measure nothing.");
            }

            var initial = start?.Copy(context) ?? EegModel.Create(store, config.Encoder, config.Seed, context: context);
            if (own is not null)
            {
                initial.Save(run.Model);
            }

            return initial;
        }

        var knn = own is null ? null : KnnMonitor.TryCreate(store, split, config.Monitors.Windows);
        var model = Pretrainer.Pretrain(
            start?.Model,
            store,
            split,
            config.Pretraining(),
            run.Path,
            context,
            knn is null ? monitors : [knn, .. monitors],
            run.SaveFigures);
        own?.SaveConfig(config, split);
        return model;
    }

    // Named by its subjects, so that a fold is found again under other settings of the evaluation.
    private static EegModel PretrainFold(
        StartingModel? start,
        Store store,
        SubjectSplit fold,
        ExperimentConfig config,
        RunFolder run,
        RunContext context)
    {
        var name = XxHash32.HashToUInt32(Encoding.UTF8.GetBytes(string.Join('\n', fold.Pretrain)));
        var folder = Path.Combine(run.Path, "folds", $"{name:x8}");
        return Pretrainer.Pretrain(start?.Model, store, fold, config.Pretraining(), folder, context, [], null);
    }

    private static EvaluationResult Evaluate(
        EegModel model,
        EvaluationRun evaluation,
        ExperimentConfig config,
        RunFolder run,
        RunFolder origin)
    {
        using var scope = NewDisposeScope();
        RunReport? report = null;
        void Keep(Tensor embeddings, Outcome primary)
        {
            run.SaveEmbeddings(evaluation.Data, embeddings);
            report = new RunReport(evaluation.Data, embeddings.alias(), primary);
        }

        var result = Evaluator.Evaluate(model, evaluation with { OnDetails = Keep }, run.Path);
        result.Save(run.Results);
        report!.Write(run, origin, result, config, model);
        return result;
    }
}
