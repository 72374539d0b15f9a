using EegFoundation.Datasets;
using EegFoundation.Evaluation.Classifiers;
using EegFoundation.Evaluation.Context;
using EegFoundation.Evaluation.Knn;
using EegFoundation.Evaluation.LinearProbing;
using EegFoundation.Evaluation.Regression;
using EegFoundation.Runtime;
using static System.FormattableString;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Frozen;

/// <summary>Fits the classifier of each method on frozen features, and restores a saved one.</summary>
internal sealed record FrozenMethods(EvaluationOptions Options, LabelOptions Labels, CancellationToken Cancellation)
{
    private int ClassCount => Labels.ClassNames.Count;

    // The options are those of EvaluationOptions.For, which leaves one.
    private ClassifierOptions Own => Options.Classifiers[0];

    public static bool IsFrozen(EvaluationMethod method) =>
        method is not (EvaluationMethod.Finetune or EvaluationMethod.Supervised);

    public static FeatureKind KindOf(EvaluationMethod method, EvaluationOptions options) =>
        method switch
        {
            EvaluationMethod.Custom => options.Classifiers[0].FeatureKind,
            EvaluationMethod.PerToken => FeatureKind.Tokens,
            EvaluationMethod.PerChannel => FeatureKind.Channels,
            _ => FeatureKind.Pooled,
        };

    /// <summary>The settings to try on validation subjects; of equally good ones, the first is taken.</summary>
    public IEnumerable<(FrozenMethods Methods, string Setting)> Candidates(EvaluationMethod method) =>
        method switch
        {
            EvaluationMethod.Knn => Options
                .Knn.KChoices.Prepend(Options.Knn.K)
                .Distinct()
                .Select(k => (this with { Options = Options with { Knn = Options.Knn with { K = k } } }, $"k = {k}")),
            EvaluationMethod.Linear => Options
                .Linear.CChoices.Prepend(Options.Linear.C)
                .Distinct()
                .Select(c =>
                    (this with { Options = Options with { Linear = Options.Linear with { C = c } } }, Invariant($"c = {c}"))),
            EvaluationMethod.Context => Options
                .Context.SubjectWeightChoices.Prepend(Options.Context.SubjectWeight)
                .Distinct()
                .Select(weight =>
                    (
                        this with
                        {
                            Options = Options with { Context = Options.Context with { SubjectWeight = weight } },
                        },
                        Invariant($"subject_weight = {weight}"))),
            EvaluationMethod.Custom => OwnClassifier
                .Candidates(Own)
                .Select(own => (this with { Options = Options with { Classifiers = [own.Options] } }, own.Setting)),
            _ => [(this, "")],
        };

    /// <summary><paramref name="features"/> has a row for each of <paramref name="train"/>'s windows.</summary>
    public Classifier Fit(EvaluationMethod method, FeatureRows features, Selection train, RandomSource seed)
    {
        using var scope = NewDisposeScope();
        if (Labels.Numeric)
        {
            return FitNumbers(method, features, train, seed);
        }

        var device = features.Read(0, 1).device;
        var (scored, labels) = (features.Take(train.Scored), tensor(train.Labels, device: device).@long());
        var classWeights = Options.ClassWeights ? train.ClassWeights(ClassCount) : [.. Enumerable.Repeat(1f, ClassCount)];
        var weights = Options.ClassWeights ? tensor(classWeights, device: device).take(labels) : null;
        var probe = new GradientProbe(labels, ClassCount, weights, seed, Cancellation);
        return method switch
        {
            EvaluationMethod.Knn => KnnClassifier.Fit(scored, labels, ClassCount, Options.Knn),
            EvaluationMethod.Linear => LogisticRegression.Fit(scored, labels, ClassCount, Options.Linear, weights, Cancellation),
            EvaluationMethod.Context => new ContextTraining(train, Options.Context, classWeights).Fit(features, Cancellation),
            EvaluationMethod.Custom => FitOwn(features, train, labels, weights, seed),
            EvaluationMethod.LinearSgd =>
                probe.Fit(scored.Map(rows => rows.unsqueeze(1)), Options.LinearSgd.AsTraining(), shared: true),
            _ => probe.Fit(scored, Options.PerToken.AsTraining(), shared: method == EvaluationMethod.PerToken),
        };
    }

    public Classifier Restore(EvaluationMethod method, IReadOnlyDictionary<string, Tensor> state)
    {
        Classifier classifier = (method, Labels.Numeric) switch
        {
            (EvaluationMethod.Custom, _) => OwnClassifier.FromState(Own, state, ClassCount),
            (EvaluationMethod.Knn, true) => KnnRegressor.FromState(state, Options.Knn),
            (_, true) => Ridge.FromState(state),
            (EvaluationMethod.Knn, _) => KnnClassifier.FromState(state, ClassCount, Options.Knn),
            (EvaluationMethod.Linear, _) => LinearClassifier.FromState(state),
            (EvaluationMethod.Context, _) => ContextClassifier.FromState(state),
            _ => AveragingClassifier.FromState(state),
        };
        return Labels.Numeric
            ? new Rescaled(classifier, TargetScale.FromTensor(Classifier.Saved(state, TargetScale.TensorName)))
            : classifier;
    }

    private Rescaled FitNumbers(EvaluationMethod method, FeatureRows features, Selection train, RandomSource seed)
    {
        var scale = TargetScale.Of(train, Labels);
        var values = Array.ConvertAll(train.Scored, row => scale.Standardise(train.Labelled[row]));
        var labels = tensor(values, device: features.Read(0, 1).device);
        Classifier regressor = method switch
        {
            EvaluationMethod.Custom => FitOwn(features, train, labels, null, seed),
            EvaluationMethod.Knn => KnnRegressor.Fit(features.Take(train.Scored), labels, Options.Knn),
            _ => Ridge.Fit(features.Take(train.Scored), labels, Options.Linear.C),
        };
        return new Rescaled(regressor, scale);
    }

    private OwnClassifier FitOwn(FeatureRows features, Selection train, Tensor labels, Tensor? weights, RandomSource seed)
    {
        seed.Derive("torch").SeedTorch();
        var training = new TrainingSet(features.ReadAll(), train, labels, weights, seed.Derive("own"))
        {
            ClassCount = ClassCount,
            Cancellation = Cancellation,
        };
        return new OwnClassifier(Own, Own.Fit(training), ClassCount);
    }
}
