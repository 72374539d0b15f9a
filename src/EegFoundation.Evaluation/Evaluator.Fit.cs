using EegFoundation.Datasets;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation;

public static partial class Evaluator
{
    /// <summary>Trains one classifier on all labelled subjects, for <see cref="Predictor.Load"/>. Nothing is tested.</summary>
    /// <param name="model">The model; it is not changed.</param>
    /// <param name="store">The recordings and their labels; one labelled recording is enough.</param>
    /// <param name="folder">Its <c>model/</c> gets the model and the classifier. It must not hold an evaluation.</param>
    /// <param name="options">The methods' settings; budgets and folds play no part.</param>
    /// <param name="method">The method; by default the one that an evaluation with these options would save.</param>
    /// <param name="seed">Draws batches and initial weights.</param>
    /// <param name="context">Progress, warnings and cancellation. Under MPI, all ranks make this call and share it.</param>
    public static FitResult Fit(
        EegModel model,
        Store store,
        string folder,
        EvaluationOptions? options = null,
        EvaluationMethod? method = null,
        int seed = 0,
        RunContext? context = null)
    {
        RefuseEvaluated(folder);
        context ??= new RunContext();
        model.NoticeOwnTraining();
        options = Options.Validate(options ?? new EvaluationOptions(), "evaluation");
        var kind = method ?? options.PrimaryFor(model).Kind;
        options = Options.Validate(options with { Methods = [kind], Primary = kind }, "evaluation");

        // Stopping early would keep some labels from the network for good; a probe is fitted again on all of them.
        options = options.For(options.AllMethods().First()) with
        {
            EyeChannels = [],
            TuneWithinTraining = options.TuneWithinTraining && FrozenMethods.IsFrozen(kind),
        };

        var wasTraining = model.Encoder.training;
        model.Encoder.eval();
        try
        {
            return FitAndSave(model, LabelledData.Collect(store, store.Subjects), options, folder, seed, context);
        }
        finally
        {
            model.Encoder.train(wasTraining);
        }
    }

    internal static void RefuseEvaluated(string folder)
    {
        if (File.Exists(Path.Combine(folder, ResultFile.FileName)))
        {
            throw new EegFoundationException(
                $"{folder}: holds an evaluation, whose classifier would be lost; fit into another folder.");
        }
    }

    private static FitResult FitAndSave(
        EegModel model, LabelledData data, EvaluationOptions options, string folder, int seed, RunContext context)
    {
        var places = data.ScoredOf(data.Store.Subjects);
        var recordings = places.Select(data.RecordingAt).DistinctBy(recording => recording.Id).ToList();
        if (recordings.Count == 0)
        {
            throw new EegFoundationException($"{data.Store.Source}: has no labelled window with usable signal to fit on.");
        }

        string[] subjects = [.. data.Store.Subjects.Intersect(recordings.Select(recording => recording.Subject))];
        if (data.Store.Subjects.Except(subjects).ToList() is [var first, ..] unused)
        {
            context.Warn($"{data.Store.Source}: {unused.Count} subject(s) have no labelled window, such as '{first}'.");
        }

        var split = new SubjectSplit(model.PretrainedOn, subjects, [], []);
        var trial = new Trial("", split, places, [], [], new RandomSource(seed).Derive("evaluation").Derive(0));
        options = ChosenFeatures.Settle(options, model, data, context.Warn);
        using var copy = ChosenFeatures.CopyOf(model, options);
        var chosen = copy ?? model;
        EvaluationChecks.Run(chosen, data, options);
        EvaluationChecks.Warn(chosen, data, [new StudyPlan(StudyKind.AllLabels, null, [trial])], context.Warn);

        var (method, training) = (options.AllMethods().First(), Path.Combine(folder, "training"));
        var source = method.Kind == EvaluationMethod.Supervised ? FeatureSource.Scratch : FeatureSource.Pretrained;
        var (contender, ranks) = (new Contender(source, method), context.Communicator);
        using var cache = new FeatureCache(folder);
        using var features = new FeatureBank(chosen, data, options, cache);
        void Save(FittedClassifier fitted) => fitted.Save(folder, model, chosen.Encoder.Input.Montage, data, split, context);
        string Train(Contender only, RunContext workers) =>
            new TrialRunner(features, data, options, workers) { Folder = training }
                .Fit(trial, only.Source, only.Method, ranks.Writes ? Save : null);

        contender.Embed(features, options, context);
        var setting = SharedWork.DealOrShare([contender], context, only => only.CanShareBatches(options, ranks), Train)[0];
        cache.Remove(ranks);
        if (ranks.Writes)
        {
            FineTuner.RemoveCheckpoints(training);
        }

        return new FitResult($"{method}", subjects, recordings.Count, places.Length, setting);
    }
}
