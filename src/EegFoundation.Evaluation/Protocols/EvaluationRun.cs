using EegFoundation.Datasets;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Models;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>All the studies of one evaluation.</summary>
internal sealed record EvaluationRun(
    LabelledData Data,
    SubjectSplit Split,
    EvaluationOptions Options,
    int Seed,
    RunContext Context)
{
    /// <summary>Where training on labels keeps its checkpoints; null for nowhere.</summary>
    public string? Folder { get; init; }

    /// <summary>Pretrains anew for a fold whose test subjects the model has seen. Without it, such a fold is refused.</summary>
    public Func<SubjectSplit, EegModel>? Pretrain { get; init; }

    /// <summary>Receives the primary classifier, fitted on all labels.</summary>
    public Action<FittedClassifier>? OnClassifier { get; init; }

    /// <summary>Receives the model's embedding of each window, and the primary classifier's answers.</summary>
    public Action<Tensor, Outcome>? OnDetails { get; init; }

    /// <summary>Refuses what would make the evaluation fail, so that a run can do so before it pretrains.</summary>
    public List<StudyPlan> Plan(EegModel model)
    {
        using var chosen = ChosenFeatures.CopyOf(model, ChosenFeatures.Settle(Options, model, Data, _ => { }));
        EvaluationChecks.Run(chosen ?? model, Data, Options);
        var plans = StudyPlan.All(Data, Split, Options, new RandomSource(Seed).Derive("evaluation"));
        if (
            !Options.AllowOverlap
            && Overlap(model, plans.Where(plan => Pretrain is null || plan.Kind == StudyKind.AllLabels)) is { Count: > 0 } seen)
        {
            throw new EegFoundationException(
                $"The model was pretrained on the test subjects {string.Join(", ", seen)}, which would flatter it. Test on "
                    + "others, or set evaluation.allow_overlap to true."
                    + (
                        plans[^1].Kind is StudyKind.Folds or StudyKind.Datasets
                            ? " For folds, pretrain with split.disjoint, or use 'eegfm run', which pretrains for each fold."
                            : ""));
        }

        return plans;
    }

    public EvaluationResult Run(EegModel model)
    {
        var plans = Plan(model);
        EvaluationChecks.Warn(model, Data, plans, Context.Warn);
        using var runner = new TrialRunner(model, Data, Options, Context) { Folder = Folder };
        var (pairs, primary) = (runner.Pairs().ToList(), Options.PrimaryFor(model));
        bool IsPrimary((FeatureSource Source, Method Method) pair) =>
            pair.Method == primary && pair.Source is FeatureSource.Pretrained or FeatureSource.Scratch;

        var first = plans[0].Trials[0];
        var outcomes = pairs.ConvertAll(pair =>
            runner.Run(first, pair.Source, pair.Method, IsPrimary(pair) ? OnClassifier : null));
        OnDetails?.Invoke(
            runner.Features(model.IsPretrained ? FeatureSource.Pretrained : FeatureSource.Untrained, FeatureKind.Pooled),
            outcomes[pairs.FindIndex(IsPrimary)]);

        var seen = model.SeenIn(Data.Store);
        var (meter, done) = (new ProgressMeter(Context, "trials", plans.Sum(plan => plan.Trials.Count)), 0);

        List<T> Score<T>(Trial trial, Func<Outcome, T> count)
        {
            using var refit = !Options.AllowOverlap && seen.Overlaps(trial.Split.Test) ? Pretrain!(trial.Split) : null;
            using var own = refit is null
                ? null
                : new TrialRunner(refit, Data, Options, Context) { Folder = Folder, Baselines = runner };
            var scores = ReferenceEquals(trial, first)
                ? outcomes.ConvertAll(outcome => count(outcome))
                : pairs.ConvertAll(pair => count((own ?? runner).Run(trial, pair.Source, pair.Method)));
            meter.Report(++done);
            return scores;
        }

        Study Summarize(StudyPlan plan)
        {
            List<List<T>> Trials<T>(Func<Outcome, T> count) => [.. plan.Trials.Select(trial => Score(trial, count))];
            return Data.Labels.Numeric
                ? StudySummary.OfNumbers(plan, pairs, Trials(outcome => outcome.ErrorsBySubject()))
                : StudySummary.Of(plan, Data.Classes, pairs, Trials(outcome => outcome.BySubject()));
        }

        return new EvaluationResult(
            Data.Classes,
            [
                .. pairs.Zip(outcomes, (pair, outcome) =>
                    new ResultRow(pair.Source, pair.Method.Kind, outcome.Confusion)
                    {
                        Classifier = pair.Method.Classifier,
                        Regression = Data.Labels.Numeric ? outcome.Errors.Scores : null,
                        Binary = outcome.Binary,
                        Setting = outcome.Setting,
                    }),
            ],
            primary.Kind,
            new SubjectSplit(model.PretrainedOn, Split.Train, Split.Validation, Split.Test),
            Options.AllowOverlap ? Overlap(model, plans) : [],
            plans.ConvertAll(Summarize));
    }

    private List<string> Overlap(EegModel model, IEnumerable<StudyPlan> plans) =>
        [.. model.SeenIn(Data.Store).Intersect(plans.SelectMany(plan => plan.Trials).SelectMany(trial => trial.Split.Test))];
}
