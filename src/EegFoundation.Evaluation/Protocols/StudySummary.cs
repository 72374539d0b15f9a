using EegFoundation.Evaluation.Metrics;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>Turns the answers in a study's trials into its scores and gains.</summary>
internal static class StudySummary
{
    /// <summary><paramref name="trials"/> has, for each trial and each of the pairs, the answers by test subject.</summary>
    public static Study Of(
        StudyPlan plan,
        IReadOnlyList<string> classes,
        List<(FeatureSource Source, Method Method)> pairs,
        List<List<IReadOnlyDictionary<string, ConfusionMatrix>>> trials)
    {
        var scores = pairs.Select((_, index) => new SubjectScores(trials.ConvertAll(trial => trial[index]))).ToList();
        var rows = Rows<ConfusionMatrix>(pairs, [.. Metric.All(classes)], (index, _) => scores[index])
            .Zip(scores, (row, own) => row with { NeverPredicted = own.Pooled.NeverPredicted(classes) });
        return new Study(plan.Kind, plan.Amount, [.. plan.Trials.Select(trial => trial.Name)], [.. rows]);
    }

    /// <summary>The same for numbers.</summary>
    public static Study OfNumbers(
        StudyPlan plan,
        List<(FeatureSource Source, Method Method)> pairs,
        List<List<IReadOnlyDictionary<string, ErrorSums>>> trials)
    {
        static SubjectScores<ErrorSums> Scores(IEnumerable<IReadOnlyDictionary<string, ErrorSums>> answers) =>
            new([.. answers], ErrorSums.Sum, (all, own) => all.Less(own));
        static Dictionary<string, ErrorSums> Join(IEnumerable<IReadOnlyDictionary<string, ErrorSums>> folds) =>
            folds
                .SelectMany(fold => fold)
                .GroupBy(subject => subject.Key, subject => subject.Value)
                .ToDictionary(subject => subject.Key, ErrorSums.Sum);

        // A fold's few subjects may hardly differ in their labels, so R² is taken over all folds together.
        var answers = pairs.Select((_, index) => trials.ConvertAll(trial => trial[index])).ToList();
        var byTrial = answers.ConvertAll(Scores);
        var forR2 = plan.Kind is StudyKind.Folds or StudyKind.Datasets ? answers.ConvertAll(own => Scores([Join(own)])) : byTrial;
        List<Metric<ErrorSums>> metrics = [ErrorSums.Mae, ErrorSums.Rmse, ErrorSums.R2];
        metrics.RemoveAll(metric => metric == ErrorSums.R2 && double.IsNaN(forR2[0].Score(metric).Mean));
        var rows = Rows(pairs, metrics, (index, metric) => (metric == ErrorSums.R2 ? forR2 : byTrial)[index]);
        return new Study(plan.Kind, plan.Amount, [.. plan.Trials.Select(trial => trial.Name)], [.. rows]);
    }

    private static IEnumerable<StudyRow> Rows<T>(
        List<(FeatureSource Source, Method Method)> pairs,
        List<Metric<T>> metrics,
        Func<int, Metric<T>, SubjectScores<T>> scoresOf)
        where T : class
    {
        foreach (var (own, pair) in pairs.Index())
        {
            var gains = new Dictionary<FeatureSource, IReadOnlyDictionary<string, Estimate>>();
            foreach (var (other, baseline) in pairs.Index().Where(other => IsBaselineOf(pair, other.Item)))
            {
                gains[baseline.Source] = metrics.ToDictionary(
                    metric => metric.Key,
                    metric => scoresOf(own, metric).GainOver(scoresOf(other, metric), metric));
            }

            var scores = metrics.ToDictionary(metric => metric.Key, metric => scoresOf(own, metric).Score(metric));
            yield return new StudyRow(pair.Source, pair.Method.Kind, scores, gains) { Classifier = pair.Method.Classifier };
        }
    }

    // The eye channels' shortcut is open to a network trained from scratch too.
    private static bool IsBaselineOf(
        (FeatureSource Source, Method Method) row,
        (FeatureSource Source, Method Method) other) =>
        (row.Source, other.Source) switch
        {
            (FeatureSource.Pretrained or FeatureSource.Scratch, FeatureSource.Eyes or FeatureSource.TrainingMean) => true,
            (FeatureSource.Pretrained, FeatureSource.Scratch) => row.Method == EvaluationMethod.Finetune,
            (FeatureSource.Pretrained, FeatureSource.Untrained or FeatureSource.Bandpower) => row.Method == other.Method,
            _ => false,
        };
}
