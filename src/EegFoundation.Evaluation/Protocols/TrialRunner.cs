using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Evaluation.Baselines;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Evaluation.Regression;
using EegFoundation.Models;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>Fits and tests every method of one model, and its baselines. Features are computed once, for all trials.</summary>
internal sealed class TrialRunner(EegModel model, LabelledData data, EvaluationOptions options, RunContext context) : IDisposable
{
    private readonly Dictionary<(FeatureSource, FeatureKind), Tensor> features = [];
    private readonly EegModel untrained = EegModel.Untrained(model.Config, model.Encoder.Device());

    /// <summary>Fits on the labels of <paramref name="shown"/>, and counts the answers on <paramref name="held"/>.</summary>
    private delegate Outcome Scorer(FrozenMethods methods, Selection shown, Selection held);

    /// <summary>Sees a classifier before it is disposed, with a function that tests it.</summary>
    private delegate void Use(FittedClassifier fitted, Func<Selection, Outcome> test);

    /// <summary>Where training on labels keeps its checkpoints; null for nowhere.</summary>
    public string? Folder { get; init; }

    /// <summary>The runner that has the baselines' features, which do not depend on pretraining; null for this one.</summary>
    public TrialRunner? Baselines { get; init; }

    /// <summary>Each method with its baselines, in the order of the results.</summary>
    public IEnumerable<(FeatureSource Source, Method Method)> Pairs()
    {
        FeatureSource[] sources = [FeatureSource.Pretrained, FeatureSource.Untrained, FeatureSource.Bandpower];
        var frozen = options
            .AllMethods()
            .Where(method => FrozenMethods.IsFrozen(method.Kind))
            .SelectMany(method => sources.Select(source => (source, method)))
            .ToList();
        var tunes = options.Methods.Contains(EvaluationMethod.Finetune);
        frozen.AddRange(tunes ? [(FeatureSource.Pretrained, EvaluationMethod.Finetune)] : []);
        frozen.AddRange(
            tunes || !model.IsPretrained || options.Methods.Contains(EvaluationMethod.Supervised)
                ? [(FeatureSource.Scratch, EvaluationMethod.Supervised)]
                : []);
        frozen.AddRange(options.EyeChannels.Count > 0 ? [(FeatureSource.Eyes, EvaluationMethod.Linear)] : []);

        // The mean is a linear model without features.
        frozen.AddRange(data.Labels.Numeric ? [(FeatureSource.TrainingMean, EvaluationMethod.Linear)] : []);
        return frozen.Where(pair => model.IsPretrained || pair.source != FeatureSource.Pretrained);
    }

    /// <summary><paramref name="keep"/> sees the fitted classifier before it is disposed.</summary>
    public Outcome Run(Trial trial, FeatureSource source, Method method, Action<FittedClassifier>? keep = null)
    {
        var part = data.Select(trial.Test);
        if (source == FeatureSource.TrainingMean)
        {
            using var means = full([part.Windows.Count, 1], TargetScale.Of(data.Select(trial.Train), data.Labels).Mean, float32);
            return Outcome.Of(means, part, data.Labels);
        }

        Outcome? outcome = null;
        var setting = Train(trial, source, method, (fitted, test) =>
        {
            keep?.Invoke(fitted);
            outcome = test(part);
        });
        return outcome! with { Setting = setting };
    }

    /// <summary>Fits without testing, and gives what was chosen on held-out labels.</summary>
    public string Fit(Trial trial, FeatureSource source, Method method, Action<FittedClassifier> keep) =>
        Train(trial, source, method, (fitted, _) => keep(fitted));

    /// <summary>A row for each window of the labelled data. The tensor stays the runner's.</summary>
    public Tensor Features(FeatureSource source, FeatureKind kind)
    {
        if (source != FeatureSource.Pretrained && Baselines is not null)
        {
            return Baselines.Features(source, kind);
        }

        if (!features.TryGetValue((source, kind), out var known))
        {
            var (reader, stage) = (new FrozenFeatures(Start(source), data.Labels, context), $"embed ({Json.ToNode(source)})");
            Window[] windows = [.. data.Windows.Select(window => window.Window)];
            known = source switch
            {
                FeatureSource.Bandpower => reader.BandPowers(windows, kind, stage),
                FeatureSource.Eyes => EyeMovements.Of(data, options.EyeChannels, context, stage),
                _ => reader.Embed(windows, kind, stage),
            };
            features[(source, kind)] = known.DetachFromDisposeScope();
        }

        return known;
    }

    public void Dispose()
    {
        untrained.Dispose();
        features.Values.ToList().ForEach(values => values.Dispose());
    }

    private string Train(Trial trial, FeatureSource source, Method method, Use use)
    {
        var seed = trial.Seed.Derive(method.Kind.ToString());
        context.Cancellation.ThrowIfCancellationRequested();
        return FrozenMethods.IsFrozen(method.Kind)
            ? FitFrozen(trial, source, method, seed, use)
            : TrainNetwork(trial, source, method.Kind, seed, use);
    }

    private string TrainNetwork(Trial trial, FeatureSource source, EvaluationMethod method, RandomSource seed, Use use)
    {
        var holdsOut = TunesWithinTraining(trial) && FineTuner.OptionsOf(method, options).Validations > 0;
        if (holdsOut && new TrainingFolds(data, trial.Train).ForEarlyStopping() is { } fold)
        {
            trial = trial with { Train = fold.Fit, Validation = fold.Held };
        }

        var tuner = new FineTuner(data.Labels, options, Folder, context);
        var (network, step) = tuner.Train(method, Start(source), data.Select(trial.Train), data.Select(trial.Validation), seed);
        using (network)
        {
            use(new FittedClassifier(method, options.For(method), network.state_dict()), test =>
            {
                using var probabilities = network.Predict(test.Windows, context);
                return Outcome.Of(probabilities, test, data.Labels);
            });
            return step;
        }
    }

    private string FitFrozen(Trial trial, FeatureSource source, Method method, RandomSource seed, Use use)
    {
        using var scope = NewDisposeScope();
        var train = data.Select(trial.Train);
        var rowsOf = Reader(source, FrozenMethods.KindOf(method.Kind, options.For(method)), train);
        Outcome Test(Classifier classifier, Selection part) =>
            Outcome.Of(classifier.Probabilities(rowsOf(part), part.Windows, part.WindowSamples), part, data.Labels);
        Outcome Score(FrozenMethods methods, Selection shown, Selection held)
        {
            using var fitScope = NewDisposeScope();
            using var candidate = methods.Fit(method.Kind, rowsOf(shown), shown, seed);
            return Test(candidate, held);
        }

        var choice = TunesWithinTraining(trial)
            ? ChooseWithinTraining(trial, method, Score)
            : ChooseOnValidation(train, data.Select(trial.Validation), method, Score);
        var (chosen, setting) = choice ?? (MethodsUnder(options.For(method)), "");
        using var classifier = chosen.Fit(method.Kind, rowsOf(train), train, seed);
        use(new FittedClassifier(method.Kind, chosen.Options, classifier.State), part => Test(classifier, part));
        return setting;
    }

    private (FrozenMethods, string)? ChooseOnValidation(
        Selection train,
        Selection validation,
        Method method,
        Scorer score)
    {
        var candidates = MethodsUnder(options.For(method)).Candidates(method.Kind).ToList();
        return validation.Scored.Length > 0 && candidates.Count > 1
            ? candidates.MaxBy(candidate => score(candidate.Methods, train, validation).Merit)
            : null;
    }

    private (FrozenMethods, string)? ChooseWithinTraining(Trial trial, Method method, Scorer score)
    {
        var candidates = MethodsUnder(PenaltyChoice.WithGrid(options.For(method))).Candidates(method.Kind).ToList();
        if (!PenaltyChoice.AppliesTo(method.Kind) || candidates.Count < 2)
        {
            return null;
        }

        var folds = new TrainingFolds(data, trial.Train)
            .ForTuning()
            .ConvertAll(fold => (Shown: data.Select(fold.Fit), Held: data.Select(fold.Held)));
        if (folds.Count < 2)
        {
            return null;
        }

        candidates = [.. candidates.OrderBy(candidate => PenaltyChoice.LabelWeight(method.Kind, candidate.Methods.Options))];
        List<T[]> Answers<T>(Func<Outcome, T> count) =>
            candidates.ConvertAll(each => folds.Select(fold => count(score(each.Methods, fold.Shown, fold.Held))).ToArray());
        var choice = data.Labels.Numeric
            ? PenaltyChoice.StrongestNearLowestError(Answers(outcome => outcome.Errors))
            : PenaltyChoice.StrongestNearBest(Answers(outcome => outcome.Confusion));
        return choice is { } index ? candidates[index] : null;
    }

    private bool TunesWithinTraining(Trial trial) => options.TuneWithinTraining && trial.Validation.Length == 0;

    private FrozenMethods MethodsUnder(EvaluationOptions settings) => new(settings, data.Labels, context.Cancellation);

    private Encoder Start(FeatureSource source) => (source == FeatureSource.Pretrained ? model : untrained).Encoder;

    private Func<Selection, Tensor> Reader(FeatureSource source, FeatureKind kind, Selection train)
    {
        var all = Features(source, kind);
        Tensor Rows(Selection part) => Selection.Rows(all, part.Places).to(model.Encoder.Device());
        if (source != FeatureSource.Bandpower)
        {
            return Rows;
        }

        // Log powers have an arbitrary origin, which cosine similarity would count against them.
        var seen = Selection.Rows(Rows(train), train.Scored);
        var (mean, deviation) = (seen.mean([0]), seen.std(0, unbiased: false).clamp_min(1e-6));
        return part => (Rows(part) - mean) / deviation;
    }
}
