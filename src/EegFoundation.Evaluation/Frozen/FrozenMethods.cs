using EegFoundation.Evaluation.Context;
using EegFoundation.Evaluation.Knn;
using EegFoundation.Evaluation.LinearProbing;
using EegFoundation.Runtime;
using static System.FormattableString;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Frozen;

/// <summary>Fits the classifier of each method on frozen features, and restores a saved one.</summary>
internal sealed record FrozenMethods(EvaluationOptions Options, int ClassCount, CancellationToken Cancellation)
{
    public static bool IsFrozen(EvaluationMethod method) =>
        method is not (EvaluationMethod.Finetune or EvaluationMethod.Supervised);

    public static FeatureKind KindOf(EvaluationMethod method) =>
        method switch
        {
            EvaluationMethod.PerToken => FeatureKind.Tokens,
            EvaluationMethod.PerChannel => FeatureKind.Channels,
            _ => FeatureKind.Pooled,
        };

    /// <summary>The settings to try on validation subjects, the configured one first.</summary>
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
            _ => [(this, "")],
        };

    /// <summary><paramref name="features"/> has a row for each of <paramref name="train"/>'s windows.</summary>
    public Classifier Fit(EvaluationMethod method, Tensor features, Selection train, RandomSource seed)
    {
        using var scope = NewDisposeScope();
        var (scored, labels) = (Selection.Rows(features, train.Scored), tensor(train.Labels, device: features.device).@long());
        var classWeights = Options.ClassWeights ? train.ClassWeights(ClassCount) : [.. Enumerable.Repeat(1f, ClassCount)];
        var weights = Options.ClassWeights ? tensor(classWeights, device: features.device).take(labels) : null;
        var probe = new GradientProbe(labels, ClassCount, weights, seed, Cancellation);
        return method switch
        {
            EvaluationMethod.Knn => KnnClassifier.Fit(scored, labels, ClassCount, Options.Knn),
            EvaluationMethod.Linear => LogisticRegression.Fit(scored, labels, ClassCount, Options.Linear, weights, Cancellation),
            EvaluationMethod.Context => new ContextTraining(train, Options.Context, classWeights).Fit(features, Cancellation),
            EvaluationMethod.LinearSgd => probe.Fit(scored.unsqueeze(1), Options.LinearSgd.AsTraining(), shared: true),
            _ => probe.Fit(scored, Options.PerToken.AsTraining(), shared: method == EvaluationMethod.PerToken),
        };
    }

    public Classifier Restore(EvaluationMethod method, IReadOnlyDictionary<string, Tensor> state) =>
        method switch
        {
            EvaluationMethod.Knn => KnnClassifier.FromState(state, ClassCount, Options.Knn),
            EvaluationMethod.Linear => LinearClassifier.FromState(state),
            EvaluationMethod.Context => ContextClassifier.FromState(state),
            _ => AveragingClassifier.FromState(state),
        };
}
