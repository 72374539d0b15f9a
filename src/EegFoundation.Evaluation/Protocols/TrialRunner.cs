using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Knn;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Evaluation.Regression;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>Fits and tests one method in one trial. The ranks of <paramref name="context"/> train a network together.</summary>
internal sealed class TrialRunner(FeatureBank features, LabelledData data, EvaluationOptions options, RunContext context)
{
    /// <summary>Fits on the labels of <paramref name="shown"/>, and counts the answers on <paramref name="held"/>.</summary>
    private delegate Outcome Scorer(FrozenMethods methods, Selection shown, Selection held);

    /// <summary>Gets functions that give a classifier and that test it, before it is disposed.</summary>
    private delegate void Use(Func<FittedClassifier> fitted, Func<Selection, Outcome> test);

    /// <summary>Where training on labels keeps its checkpoints; null for nowhere.</summary>
    public string? Folder { get; init; }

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
            keep?.Invoke(fitted());
            outcome = test(part);
        });
        return outcome! with { Setting = setting };
    }

    /// <summary>Fits without testing, and gives what was chosen on held-out labels.</summary>
    public string Fit(Trial trial, FeatureSource source, Method method, Action<FittedClassifier>? keep) =>
        Train(trial, source, method, (fitted, _) => keep?.Invoke(fitted()));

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
        var start = features.EncoderOf(source);
        var (network, step) = tuner.Train(method, start, data.Select(trial.Train), data.Select(trial.Validation), seed);
        using (network)
        {
            use(() => new FittedClassifier(method, options.For(method), network.state_dict()), test => tuner.Test(network, test));
            return step;
        }
    }

    private string FitFrozen(Trial trial, FeatureSource source, Method method, RandomSource seed, Use use)
    {
        using var scope = NewDisposeScope();
        var train = data.Select(trial.Train);
        var rowsOf = Reader(source, FrozenMethods.KindOf(method.Kind, options.For(method)), train);
        Outcome Test(Classifier classifier, Selection part)
        {
            var usesContext = method.Kind is EvaluationMethod.Context or EvaluationMethod.Custom;
            using var answers = BlockwiseAnswers.Of(classifier, rowsOf(part), part, usesContext, context.Cancellation);
            return Outcome.Of(answers, part, data.Labels);
        }

        Outcome Score(FrozenMethods methods, Selection shown, Selection held)
        {
            using var fitScope = NewDisposeScope();
            using var candidate = methods.Fit(method.Kind, rowsOf(shown).HoldIfSmall(), shown, seed);
            return Test(candidate, held);
        }

        var choice = TunesWithinTraining(trial)
            ? ChooseWithinTraining(trial, method, Score)
            : ChooseOnValidation(train, data.Select(trial.Validation), method, Score);
        var (chosen, setting) = choice ?? (MethodsUnder(options.For(method)), "");
        using var classifier = chosen.Fit(method.Kind, rowsOf(train).HoldIfSmall(), train, seed);
        use(() => ToSave(method.Kind, chosen.Options, classifier, train), part => Test(classifier, part));
        return setting;
    }

    private FittedClassifier ToSave(EvaluationMethod method, EvaluationOptions settings, Classifier classifier, Selection train)
    {
        var state = classifier.State;
        var kept = method == EvaluationMethod.Knn ? NearestNeighbours.CountIn(state) : train.Scored.Length;
        if (kept < train.Scored.Length)
        {
            context.Warn(
                $"The saved kNN classifier keeps {kept} evenly spaced windows of the {train.Scored.Length} it was fitted on, "
                    + "since more would not fit in its file. Make linear the primary method to save all that was learned.");
        }

        return new FittedClassifier(method, settings, state);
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

    private Func<Selection, FeatureRows> Reader(FeatureSource source, FeatureKind kind, Selection train)
    {
        var device = features.Model.Encoder.Device();
        var all = features.Of(source, kind, context).Map(rows => rows.to(device));
        if (source != FeatureSource.Bandpower)
        {
            return part => all.Take(part.Places);
        }

        // Log powers have an arbitrary origin, which cosine similarity would count against them.
        var (mean, deviation) = all.Take(train.Places).Take(train.Scored).HoldIfSmall().Moments();
        deviation.clamp_min_(1e-6);
        return part => all.Take(part.Places).Map(rows => (rows - mean) / deviation);
    }
}
