using EegFoundation.Datasets;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>All the studies of one evaluation.</summary>
internal sealed record EvaluationRun(
    LabelledData Data,
    SubjectSplit Split,
    EvaluationOptions Options,
    int Seed,
    RunContext Context)
{
    /// <summary>The folder of the run, where features and checkpoints wait in case it is resumed; null for none.</summary>
    public string? RunFolder { get; init; }

    /// <summary>Where training on labels keeps its checkpoints; null for nowhere.</summary>
    public string? Folder => RunFolder is null ? null : Path.Combine(RunFolder, "training");

    /// <summary>Features with more values than this are worked on in blocks.</summary>
    public long MostHeldValues { get; init; } = FeatureRows.MostHeldValues;

    /// <summary>Pretrains anew for a fold whose test subjects the model has seen. Without it, such a fold is refused.</summary>
    public Func<SubjectSplit, RunContext, EegModel>? Pretrain { get; init; }

    /// <summary>Receives the primary classifier, fitted on all labels.</summary>
    public Action<FittedClassifier>? OnClassifier { get; init; }

    /// <summary>Receives the results as soon as they are known, on the rank that writes.</summary>
    public Action<EvaluationResult>? OnResult { get; init; }

    /// <summary>Then receives them with the model's embedding of each window, and the primary classifier's answers.</summary>
    public Action<EvaluationResult, FeatureRows, Outcome>? OnDetails { get; init; }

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
        using var cache = new FeatureCache(RunFolder) { MostHeldValues = MostHeldValues };
        using var features = new FeatureBank(model, Data, Options, cache);
        var (contenders, method) = (Contender.All(model, Data, Options), Options.PrimaryFor(model));
        var primary = contenders.First(contender =>
            contender.Method == method && contender.Source is FeatureSource.Pretrained or FeatureSource.Scratch);

        var schedule = new TrialSchedule(this, [.. plans.SelectMany(plan => plan.Trials)], contenders, primary);
        var scores = schedule.Run(features, cache);
        var result = new EvaluationResult(
            Data.Classes,
            [.. scores[plans[0].Trials[0]].Zip(contenders, (score, contender) => score.ToRow(contender))],
            method.Kind,
            new SubjectSplit(model.PretrainedOn, Split.Train, Split.Validation, Split.Test),
            Options.AllowOverlap ? Overlap(model, plans) : [],
            plans.ConvertAll(plan => Summarize(plan, contenders, scores)));

        HandOn(result, features, schedule.PrimaryAnswers);
        cache.Remove(Context.Communicator);
        return result;
    }

    // The results go first, so that no failure in the rest can cost them.
    private void HandOn(EvaluationResult result, FeatureBank features, Outcome? primary)
    {
        var writes = Context.Communicator.Writes;
        (writes ? OnResult : null)?.Invoke(result);
        if (OnDetails is not null)
        {
            var source = features.Model.IsPretrained ? FeatureSource.Pretrained : FeatureSource.Untrained;
            var embeddings = features.Of(source, FeatureKind.Pooled, Context);
            (writes ? OnDetails : null)?.Invoke(result, embeddings, primary!);
        }
    }

    private Study Summarize(StudyPlan plan, List<Contender> contenders, Dictionary<Trial, List<TrialScore>> scores)
    {
        var pairs = contenders.ConvertAll(contender => (contender.Source, contender.Method));
        List<List<T>> Trials<T>(Converter<TrialScore, T> part) =>
            [.. plan.Trials.Select(trial => scores[trial].ConvertAll(part))];
        return Data.Labels.Numeric
            ? StudySummary.OfNumbers(plan, pairs, Trials(score => score.Errors))
            : StudySummary.Of(plan, Data.Classes, pairs, Trials(score => score.BySubject()));
    }

    private List<string> Overlap(EegModel model, IEnumerable<StudyPlan> plans) =>
        [.. model.SeenIn(Data.Store).Intersect(plans.SelectMany(plan => plan.Trials).SelectMany(trial => trial.Split.Test))];
}
