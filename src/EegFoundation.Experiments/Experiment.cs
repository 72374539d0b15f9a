using System.Diagnostics.CodeAnalysis;
using System.IO.Hashing;
using System.Text;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Storage;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Knn;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Experiments.Reports;
using EegFoundation.Models;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Monitors;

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
        using var model = EegModel.Load(modelFolder, context);
        var (origin, output) = (RunFolder.OfModel(modelFolder), new RunFolder(folder));
        config = RunInheritance.ConfigFor(model, origin, config, context.Warn);
        using var held = RunClaim.ForEvaluation(output, origin, model, context);
        context.Communicator.WaitForAll();
        var store = Store.Resume(data, output.Store, config.Data, config.Preprocessing, context);
        config = WithNamesOf(store, config, context);
        var parts = RunInheritance.Split(origin, config.Split, store, context.Warn);
        var split = model.CreateSplit(store, parts, config.Seed);
        var evaluation = new EvaluationRun(LabelledData.Collect(store, split), split, config.Evaluation, config.Seed, context);
        var result = Evaluate(model, evaluation, config, output, origin);
        if (context.Communicator.Writes && !output.HasMetrics)
        {
            output.SaveConfig(config, split);
        }

        context.Communicator.WaitForAll();
        return result;
    }

    private static EvaluationResult RunWhole(
        StartingModel? start,
        string data,
        ExperimentConfig config,
        RunFolder run,
        RunContext context,
        IReadOnlyList<EncoderMonitor> monitors)
    {
        using var held = RunClaim.ForTraining(run, config, start, context);
        var store = Store.Resume(data, run.Store, config.Data, config.Preprocessing, context);
        config = WithNamesOf(store, config, context);
        var split = SplitOf(store, config, start);
        var evaluation = PlanEvaluation(start, store, split, config, run, context);
        config = WithMonitorsSettled(config, store, split, context, monitors);
        using var trained = Train(start, store, split, config, run, context, monitors);
        var origin = config.Task is null ? start?.Origin ?? run : run;
        return Evaluate(trained, evaluation, config, run, origin);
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

        using var held = RunClaim.ForTraining(run, config, start, context);
        var store = Store.Resume(data, run.Store, config.Data, config.Preprocessing, context);
        config = WithNamesOf(store, config, context);
        var split = SplitOf(store, config, start);
        config = WithMonitorsSettled(config, store, split, context, monitors);
        return Train(start, store, split, config, run, context, monitors);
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
        var evaluation = new EvaluationRun(LabelledData.Collect(store, split), split, config.Evaluation, config.Seed, context)
        {
            Pretrain = (fold, workers) => PretrainFold(start, store, fold, config, run, workers),
        };
        using var initial = ModelBeforeTraining(start, store, config, context with { Warn = _ => { } });
        var trials = evaluation.Plan(initial).SelectMany(plan => plan.Trials);
        if (!config.Evaluation.AllowOverlap)
        {
            start?.RefuseSeen(store, trials.SelectMany(trial => trial.Split.Test));
        }

        return evaluation;
    }

    private static EegModel ModelBeforeTraining(StartingModel? start, Store store, ExperimentConfig config, RunContext context)
    {
        if (start is null)
        {
            return EegModel.Create(store, config.Encoder, config.Seed, config.Task?.WindowS, context);
        }

        return config.Task is null ? start.Copy(context) : Lineage.Child(start.Model, store, context.Warn);
    }

    private static ExperimentConfig WithNamesOf(Store store, ExperimentConfig config, RunContext context) =>
        config with { Split = new FormerNames(store).Translate(config.Split, context.Warn) };

    // Settled here, where the cost of kNN is known, and so that the saved config says what was measured.
    private static ExperimentConfig WithMonitorsSettled(
        ExperimentConfig config, Store store, SubjectSplit split, RunContext context, IReadOnlyList<EncoderMonitor> monitors)
    {
        if (config.Task is null)
        {
            return config;
        }

        // A step may see one channel of a short window, where kNN embeds every channel of a labelled one.
        var validates = split.Validation.Count > 0;
        var channels = config.Encoder.TakesOneChannel ? store.Recordings.Max(recording => recording.Entry.Channels.Count) : 1;
        var budget = new MonitorBudget(config.Training, context.Communicator.Size, store.Of(split.Pretrain).Count, validates)
        {
            KnnPasses = validates && !store.Labels.Numeric ? channels * store.Labels.WindowS / config.Task.WindowS : 0,
            HasOwnMonitors = monitors.Count > 0,
        };
        return config with { Monitors = budget.Settle(config.Monitors) };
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
        void SaveDetails(EvaluationResult result, FeatureRows embeddings, Outcome primary)
        {
            run.SaveEmbeddings(evaluation.Data, embeddings);
            new RunReport(evaluation.Data, embeddings, primary).Write(run, origin, result, config, model);
        }

        var saving = evaluation with { OnResult = result => result.Save(run.Results), OnDetails = SaveDetails };
        return Evaluator.Evaluate(model, saving, run.Path);
    }
}
