using System.ComponentModel.DataAnnotations;
using EegFoundation.Evaluation.Classifiers;
using EegFoundation.Evaluation.Context;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Evaluation.Knn;
using EegFoundation.Evaluation.LinearProbing;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Models;

namespace EegFoundation.Evaluation;

/// <summary>How a model is evaluated (config section <c>evaluation</c>).</summary>
public sealed record EvaluationOptions : IValidatableObject
{
    private const double FinetuneRate = 5e-5;

    /// <summary>
    /// Our settings for sleep staging, as in <c>configs/quick.yaml</c>: the context head that adapts to each recording is the
    /// primary method, beside kNN and a linear probe that is tuned within the training labels.
    /// </summary>
    public static EvaluationOptions Recommended =>
        new()
        {
            Methods = [EvaluationMethod.Knn, EvaluationMethod.Linear, EvaluationMethod.Context],
            Primary = EvaluationMethod.Context,
            TuneWithinTraining = true,
            Context = new ContextOptions
            {
                SubjectWeight = 4,
                SubjectWeightChoices = [],
                Balance = 0.5,
                DividePrior = true,
                FillInLabels = true,
                Adapt = true,
            },
        };

    /// <summary>The methods; kNN and the linear probe by default. Each brings its baselines with it.</summary>
    public IReadOnlyList<EvaluationMethod> Methods { get; init; } = [EvaluationMethod.Knn, EvaluationMethod.Linear];

    /// <summary>Classifiers of your own, which run after the methods, each with its baselines; none by default.</summary>
    public IReadOnlyList<ClassifierOptions> Classifiers { get; init; } = [];

    /// <summary>
    /// The method of the headline and of the saved classifier, fixed beforehand; by default, or if it is not run, the first one.
    /// </summary>
    public EvaluationMethod? Primary { get; init; }

    /// <summary>
    /// Whether test subjects may have been pretrained on. By default that is refused; if allowed, the results say so.
    /// </summary>
    public bool AllowOverlap { get; init; }

    /// <summary>How often label budgets are drawn, and classifiers that depend on chance are trained; 1 by default.</summary>
    [Range(1, 1000)]
    public int Seeds { get; init; } = 1;

    /// <summary>Smaller sets of labels to evaluate with, besides all of them.</summary>
    public BudgetOptions Budgets { get; init; } = new();

    /// <summary>Also cross-validates over this many folds of the training and test subjects; off by default.</summary>
    [Range(2, 10_000)]
    public int? Folds { get; init; }

    /// <summary>Also tests on each of a manifest's data sets, with the labels of the others; off by default.</summary>
    public bool LeaveOneDatasetOut { get; init; }

    /// <summary>Whether every class weighs the same in each loss; by default every window does. kNN has no loss.</summary>
    public bool ClassWeights { get; init; }

    /// <summary>
    /// Whether a trial without validation subjects, as under a label budget, holds out training labels instead: to choose the
    /// penalty of the linear probe and the context head, and to stop training on labels early. Off by default.
    /// </summary>
    public bool TuneWithinTraining { get; init; }

    /// <summary>
    /// Channels near the eyes, such as F7 and F8, for one more baseline: a linear probe on the slow time course of their
    /// difference, which shows how much of a task gaze alone can solve. None by default.
    /// </summary>
    public IReadOnlyList<string> EyeChannels { get; init; } = [];

    /// <summary>The layer and the pooling over channels, for every method and baseline; by default the model's own.</summary>
    public FeatureOptions Features { get; init; } = new();

    /// <summary>Settings of <see cref="EvaluationMethod.Knn"/>.</summary>
    public KnnOptions Knn { get; init; } = new();

    /// <summary>Settings of <see cref="EvaluationMethod.Linear"/>.</summary>
    public LinearProbeOptions Linear { get; init; } = new();

    /// <summary>
    /// Settings of <see cref="EvaluationMethod.LinearSgd"/>; by default 1,000 steps of 256 windows at a rate of 0.03, without
    /// decay.
    /// </summary>
    public GradientProbeOptions LinearSgd { get; init => field = value.ForSgd(); } = new GradientProbeOptions().ForSgd();

    /// <summary>
    /// Settings of <see cref="EvaluationMethod.PerToken"/> and <see cref="EvaluationMethod.PerChannel"/>; by default 1,000 steps
    /// of 64 windows under AdamW at 0.01.
    /// </summary>
    public GradientProbeOptions PerToken { get; init; } = new();

    /// <summary>Settings of <see cref="EvaluationMethod.Context"/>.</summary>
    public ContextOptions Context { get; init; } = new();

    /// <summary>Settings of <see cref="EvaluationMethod.Finetune"/>; its learning rate is the thesis's 5e-5 by default.</summary>
    public SupervisedOptions Finetune
    {
        get;
        init => field = value with { LearningRate = value.Rate.Or(FinetuneRate) };
    } = new() { LearningRate = FinetuneRate };

    /// <summary>Settings of <see cref="EvaluationMethod.Supervised"/>.</summary>
    public SupervisedOptions Supervised { get; init; } = new();

    /// <summary>The method of the headline: for a model that was never pretrained, training from scratch.</summary>
    internal Method PrimaryFor(EegModel model) =>
        model.IsPretrained
            ? AllMethods()
                .Where(method => method.Kind != EvaluationMethod.Supervised)
                .OrderBy(method => method.Kind != Primary)
                .FirstOrDefault(EvaluationMethod.Supervised)
            : EvaluationMethod.Supervised;

    /// <summary>All that is run, in order.</summary>
    internal IEnumerable<Method> AllMethods() =>
        Methods.Append(EvaluationMethod.Custom).Distinct().SelectMany(kind => kind == EvaluationMethod.Custom ? Own() : [kind]);

    /// <summary>These options with no classifier but <paramref name="method"/>'s, so that what is saved needs no other.</summary>
    internal EvaluationOptions For(Method method) =>
        this with { Classifiers = [.. Classifiers.Zip(Own()).Where(own => own.Second == method).Select(own => own.First)] };

    // A type that is listed again gets a number.
    private IEnumerable<Method> Own() =>
        Classifiers.Select((classifier, index) =>
        {
            var earlier = Classifiers.Take(index).Count(other => other.GetType() == classifier.GetType());
            return new Method(EvaluationMethod.Custom, classifier.Name + (earlier > 0 ? $"-{earlier + 1}" : ""));
        });

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (!AllMethods().Any())
        {
            yield return new ValidationResult("methods is empty; name at least one.");
        }

        if (Primary == EvaluationMethod.Custom && Classifiers.Count == 0)
        {
            yield return new ValidationResult("primary is custom, but classifiers is empty.");
        }

        if (EyeChannels.Distinct().Count() < EyeChannels.Count)
        {
            yield return new ValidationResult("eye_channels names a channel twice.");
        }
    }
}
