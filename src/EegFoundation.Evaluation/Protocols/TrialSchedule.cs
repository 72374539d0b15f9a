using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>Scores every contender in every trial, and shares that work among the ranks.</summary>
/// <param name="run">The evaluation.</param>
/// <param name="trials">Its trials, of which the first gives the rows of the results and the saved classifier.</param>
/// <param name="contenders">The methods and baselines.</param>
/// <param name="primary">The one among them whose classifier is saved.</param>
internal sealed class TrialSchedule(EvaluationRun run, List<Trial> trials, List<Contender> contenders, Contender primary)
{
    private readonly ProgressMeter meter = new(run.Context, "trials", trials.Count);
    private int fitsDone, fitsInAll, trialsReported;

    /// <summary>The primary classifier's answers in the first trial, which the rank that writes is sure to have.</summary>
    public Outcome? PrimaryAnswers { get; private set; }

    /// <summary>For each trial, each contender's score.</summary>
    public Dictionary<Trial, List<TrialScore>> Run(FeatureBank features, FeatureCache cache)
    {
        // A repeat is not run: it would meet the other's checkpoints, perhaps while another rank writes them.
        var originals = trials.ToDictionary(trial => trial, trial => trials.First(trial.Repeats));
        var distinct = trials.FindAll(trial => originals[trial] == trial);
        fitsInAll = distinct.Count * contenders.Count;

        var seen = features.Model.SeenIn(run.Data.Store);
        var needsPretraining = distinct.ToLookup(trial => !run.Options.AllowOverlap && seen.Overlaps(trial.Split.Test));
        List<Trial> own = [.. needsPretraining[false]];
        List<List<Trial>> folds =
            [.. needsPretraining[true].GroupBy(trial => string.Join('\n', trial.Split.Pretrain), (_, same) => same.ToList())];

        var ownScores = Score(own, features, run.Context);
        var foldScores = SharedWork.DealOrShare(folds, run.Context, _ => true, (fold, context) =>
        {
            using var model = run.Pretrain!(fold[0].Split, context);
            using var foldFeatures = new FeatureBank(model, run.Data, run.Options, cache) { Baselines = features };
            return Score(fold, foldFeatures, context);
        });
        meter.Report(trials.Count);

        var scores = own.Zip(ownScores).Concat(folds.Zip(foldScores).SelectMany(fold => fold.First.Zip(fold.Second)));
        var byTrial = scores.ToDictionary();
        return trials.ToDictionary(trial => trial, trial => byTrial[originals[trial]]);
    }

    private List<List<TrialScore>> Score(List<Trial> ofModel, FeatureBank features, RunContext context)
    {
        contenders.ForEach(contender => contender.Embed(features, run.Options, context));

        // The primary fit comes first, and so falls to the rank that writes.
        var fits = ofModel.SelectMany(trial => contenders.Select(contender => new Fit(trial, contender))).ToList();
        var byKind = fits.OrderByDescending(IsPrimary).ToLookup(fit => fit.Contender.TrainsNetwork);
        var scores = new Dictionary<Fit, TrialScore>();
        foreach (var alike in new[] { byKind[false].ToList(), byKind[true].ToList() })
        {
            var results = SharedWork.DealOrShare(
                alike,
                context,
                fit => fit.Contender.CanShareBatches(run.Options, context.Communicator),
                (fit, workers) => Score(fit, features, workers));
            alike.Zip(results).ToList().ForEach(done => scores.Add(done.First, done.Second));
        }

        return ofModel.ConvertAll(trial => contenders.ConvertAll(contender => scores[new Fit(trial, contender)]));
    }

    private TrialScore Score(Fit fit, FeatureBank features, RunContext workers)
    {
        var keep = IsPrimary(fit) && run.Context.Communicator.Writes ? run.OnClassifier : null;
        var runner = new TrialRunner(features, run.Data, run.Options, workers) { Folder = run.Folder };
        var outcome = runner.Run(fit.Trial, fit.Contender.Source, fit.Contender.Method, keep);
        PrimaryAnswers = IsPrimary(fit) ? outcome : PrimaryAnswers;
        ReportFits(run.Context.Communicator.Size / workers.Communicator.Size);
        return TrialScore.Of(outcome, rows: fit.Trial == trials[0]);
    }

    private bool IsPrimary(Fit fit) => fit.Trial == trials[0] && fit.Contender == primary;

    // The other ranks are taken to keep pace with this one.
    private void ReportFits(int count)
    {
        fitsDone += count;
        var done = (int)((long)fitsDone * trials.Count / fitsInAll);
        if (done > trialsReported && done < trials.Count)
        {
            meter.Report(trialsReported = done);
        }
    }

    private sealed record Fit(Trial Trial, Contender Contender);
}
