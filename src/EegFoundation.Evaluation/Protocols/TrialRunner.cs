using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Evaluation.Baselines;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Predicting;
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
    private delegate ConfusionMatrix Scorer(FrozenMethods methods, Selection shown, Selection held);

    /// <summary>Where training on labels keeps its checkpoints; null for nowhere.</summary>
    public string? Folder { get; init; }

    /// <summary>The runner that has the baselines' features, which do not depend on pretraining; null for this one.</summary>
    public TrialRunner? Baselines { get; init; }

    /// <summary>Each method with its baselines, in the order of the results.</summary>
    public IEnumerable<(FeatureSource Source, EvaluationMethod Method)> Pairs()
    {
        FeatureSource[] sources = [FeatureSource.Pretrained, FeatureSource.Untrained, FeatureSource.Bandpower];
        var frozen = options
            .Methods.Distinct()
            .Where(FrozenMethods.IsFrozen)
            .SelectMany(method => sources.Select(source => (source, method)))
            .ToList();
        var tunes = options.Methods.Contains(EvaluationMethod.Finetune);
        frozen.AddRange(tunes ? [(FeatureSource.Pretrained, EvaluationMethod.Finetune)] : []);
        frozen.AddRange(
            tunes || !model.IsPretrained || options.Methods.Contains(EvaluationMethod.Supervised)
                ? [(FeatureSource.Scratch, EvaluationMethod.Supervised)]
                : []);
        frozen.AddRange(options.EyeChannels.Count > 0 ? [(FeatureSource.Eyes, EvaluationMethod.Linear)] : []);
        return frozen.Where(pair => model.IsPretrained || pair.source != FeatureSource.Pretrained);
    }

    /// <summary><paramref name="keep"/> sees the fitted classifier before it is disposed.</summary>
    public Outcome Run(Trial trial, FeatureSource source, EvaluationMethod method, Action<FittedClassifier>? keep = null)
    {
        var seed = trial.Seed.Derive(method.ToString());
        context.Cancellation.ThrowIfCancellationRequested();
        return FrozenMethods.IsFrozen(method)
            ? RunFrozen(trial, source, method, seed, keep)
            : RunTraining(trial, source, method, seed, keep);
    }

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

    private Outcome RunTraining(
        Trial trial,
        FeatureSource source,
        EvaluationMethod method,
        RandomSource seed,
        Action<FittedClassifier>? keep)
    {
        var holdsOut = TunesWithinTraining(trial) && FineTuner.OptionsOf(method, options).Validations > 0;
        if (holdsOut && new TrainingFolds(data, trial.Train).ForEarlyStopping() is { } fold)
        {
            trial = trial with { Train = fold.Fit, Validation = fold.Held };
        }

        var (train, validation, test) = (data.Select(trial.Train), data.Select(trial.Validation), data.Select(trial.Test));
        var tuner = new FineTuner(data.Labels, options, Folder, context);
        var (network, step) = tuner.Train(method, Start(source), train, validation, seed);
        using (network)
        {
            keep?.Invoke(new FittedClassifier(method, options, network.state_dict()));
            using var probabilities = network.Predict(test.Windows, context);
            return Outcome.Of(probabilities, test, data.Labels) with { Setting = step };
        }
    }

    private Outcome RunFrozen(
        Trial trial,
        FeatureSource source,
        EvaluationMethod method,
        RandomSource seed,
        Action<FittedClassifier>? keep)
    {
        using var scope = NewDisposeScope();
        var train = data.Select(trial.Train);
        var rowsOf = Reader(source, FrozenMethods.KindOf(method), train);
        Outcome FitAndTest(FrozenMethods methods, Selection shown, Selection part, Action<FittedClassifier>? onFitted = null)
        {
            using var fitScope = NewDisposeScope();
            using var classifier = methods.Fit(method, rowsOf(shown), shown, seed);
            onFitted?.Invoke(new FittedClassifier(method, methods.Options, classifier.State));
            return Outcome.Of(classifier.Probabilities(rowsOf(part), part.Windows, part.WindowSamples), part, data.Labels);
        }

        Scorer score = (methods, shown, held) => FitAndTest(methods, shown, held).Confusion;
        var choice = TunesWithinTraining(trial)
            ? ChooseWithinTraining(trial, method, score)
            : ChooseOnValidation(train, data.Select(trial.Validation), method, score);
        var (chosen, setting) = choice ?? (MethodsUnder(options), "");
        return FitAndTest(chosen, train, data.Select(trial.Test), keep) with { Setting = setting };
    }

    private (FrozenMethods, string)? ChooseOnValidation(
        Selection train,
        Selection validation,
        EvaluationMethod method,
        Scorer score)
    {
        var candidates = MethodsUnder(options).Candidates(method).ToList();
        return validation.Scored.Length > 0 && candidates.Count > 1
            ? candidates.MaxBy(candidate => score(candidate.Methods, train, validation).Kappa)
            : null;
    }

    private (FrozenMethods, string)? ChooseWithinTraining(Trial trial, EvaluationMethod method, Scorer score)
    {
        var candidates = MethodsUnder(PenaltyChoice.WithGrid(options)).Candidates(method).ToList();
        if (!PenaltyChoice.AppliesTo(method) || candidates.Count < 2)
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

        candidates = [.. candidates.OrderBy(candidate => PenaltyChoice.LabelWeight(method, candidate.Methods.Options))];
        var answers = candidates.ConvertAll(candidate =>
            folds.Select(fold => score(candidate.Methods, fold.Shown, fold.Held)).ToArray());
        return PenaltyChoice.StrongestNearBest(answers) is { } index ? candidates[index] : null;
    }

    private bool TunesWithinTraining(Trial trial) => options.TuneWithinTraining && trial.Validation.Length == 0;

    private FrozenMethods MethodsUnder(EvaluationOptions settings) => new(settings, data.Classes.Count, context.Cancellation);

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
