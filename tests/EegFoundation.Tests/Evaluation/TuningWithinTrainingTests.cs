using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Evaluation.Protocols;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Evaluation;

public sealed class TuningWithinTrainingTests
{
    private static readonly EvaluationOptions Tuned = new()
    {
        TuneWithinTraining = true,
        Supervised = new() { Steps = 4, BatchSize = 4, Validations = 2 },
    };

    private readonly LabelledData data = LabelledData.Collect(Tiny.Store, Tiny.Split);

    [Fact]
    public void Several_subjects_are_held_out_whole_and_one_night_in_blocks_of_time()
    {
        var (all, night) = (data.ScoredOf(Tiny.Split.Train), data.ScoredOf(["sim001"]));

        var bySubject = new TrainingFolds(data, all).ForTuning();
        var byTime = new TrainingFolds(data, night).ForTuning();

        Assert.Equal(
            Tiny.Split.Train.Select(subject => data.ScoredOf([subject])),
            bySubject.Select(fold => fold.Held).OrderBy(held => held[0]));
        Assert.Equal(4, byTime.Count);
        Assert.Equal(night, byTime.SelectMany(fold => fold.Held));
        Assert.All(byTime, fold => Assert.Equal(night, fold.Fit.Concat(fold.Held).Order()));
    }

    [Fact]
    public void A_fold_that_would_leave_one_class_to_fit_on_is_not_used()
    {
        var oneClassEach = Relabelled(place => data.RecordingAt(place).Subject == "sim001" ? 1 : 0);

        var folds = new TrainingFolds(oneClassEach, data.ScoredOf(Tiny.Split.Train)).ForTuning();

        Assert.Equal(["sim002", "sim003"], folds.Select(fold => data.RecordingAt(fold.Held[0]).Subject));
    }

    [Fact]
    public void Early_stopping_gets_a_fifth_of_the_budget_and_never_the_last_labels_of_a_class()
    {
        var all = data.ScoredOf(Tiny.Split.Train);
        var usual = new TrainingFolds(data, all).ForEarlyStopping();
        var rare = Relabelled(place => place == usual.Held[0] ? 2 : place % 2);

        Assert.InRange(usual.Held.Length, all.Length / 5, (all.Length / 5) + 1);
        Assert.Equal(all, usual.Fit.Concat(usual.Held).Order());
        Assert.Contains(usual.Held[0], new TrainingFolds(rare, all).ForEarlyStopping().Fit);
        Assert.Null(new TrainingFolds(rare, all[..20]).ForEarlyStopping());
    }

    // Two balanced classes, so macro F1 is the accuracy. The best has folds of 0.95 and 0.85: 0.9, with a standard error of 0.05.
    [Theory]
    [InlineData(86, 0)]
    [InlineData(84, 1)]
    public void The_strongest_penalty_within_a_standard_error_of_the_best_is_chosen(int hits, int expected) =>
        Assert.Equal(expected, PenaltyChoice.StrongestNearBest([Folds(hits, hits), Folds(88, 88), Folds(95, 85)]));

    [Fact]
    public void A_probe_at_chance_is_never_chosen()
    {
        Assert.Equal(1, PenaltyChoice.StrongestNearBest([Folds(50, 50), Folds(80, 40)]));
        Assert.Null(PenaltyChoice.StrongestNearBest([Folds(50, 50), Folds(45, 50)]));
    }

    [Theory]
    [InlineData(FeatureSource.Untrained, EvaluationMethod.Linear, "^c = 0")]
    [InlineData(FeatureSource.Bandpower, EvaluationMethod.Linear, "^c = 0")]
    [InlineData(FeatureSource.Bandpower, EvaluationMethod.Knn, "^$")]
    [InlineData(FeatureSource.Scratch, EvaluationMethod.Supervised, "^step [24]$")]
    public void The_key_turns_it_on_and_test_labels_play_no_part(FeatureSource source, EvaluationMethod method, string chosen)
    {
        var train = data.ScoredOf(Tiny.Split.Train);
        var wrongTest = Relabelled(place => train.Contains(place) ? data.Windows[place].Label : place % 5);

        var (tuned, misled) = (Run(data, train, Tuned, source, method), Run(wrongTest, train, Tuned, source, method));

        Assert.Matches(chosen, tuned.Setting);
        Assert.Equal(tuned.Answers[0].Probabilities, misled.Answers[0].Probabilities);
        Assert.Empty(Run(data, train, Tuned with { TuneWithinTraining = false }, source, method).Setting);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void A_handful_of_labels_still_gives_a_classifier(int count)
    {
        var train = data.ScoredOf(["sim001"]).Where((_, index) => index % 20 == 0).Take(count).ToArray();
        Assert.All([EvaluationMethod.Linear, EvaluationMethod.Context], method =>
            Assert.NotEmpty(Run(data, train, Tuned, FeatureSource.Bandpower, method).Answers));
    }

    private static ConfusionMatrix[] Folds(params long[] hits) =>
        [.. hits.Select(right => ConfusionMatrix.FromCounts([[right, 100 - right], [100 - right, right]]))];

    private static Outcome Run(
        LabelledData labels,
        int[] train,
        EvaluationOptions options,
        FeatureSource source,
        EvaluationMethod method)
    {
        using var model = EegModel.Create(Tiny.Store, Tiny.Transformer, context: Tiny.Context);
        using var cache = new FeatureCache(null);
        using var features = new FeatureBank(model, labels, options, cache);
        var runner = new TrialRunner(features, labels, options, Tiny.Context);
        var trial = new Trial("", Tiny.Split, train, [], labels.ScoredOf(Tiny.Split.Test), new RandomSource(0));
        return runner.Run(trial, source, method);
    }

    private LabelledData Relabelled(Func<int, int> labelAt) =>
        data with
        {
            Windows = [.. data.Windows.Select((window, place) => window with { Label = labelAt(place) })],
        };
}
