using EegFoundation.Evaluation.Metrics;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>Turns the answers in a study's trials into its scores and gains.</summary>
internal static class StudySummary
{
    /// <summary><paramref name="trials"/> has, for each trial and each of the pairs, the answers by test subject.</summary>
    public static Study Of(
        StudyPlan plan,
        IReadOnlyList<string> classes,
        List<(FeatureSource Source, EvaluationMethod Method)> pairs,
        List<List<IReadOnlyDictionary<string, ConfusionMatrix>>> trials)
    {
        var metrics = Metric.All(classes);
        var scores = pairs.Select((_, index) => new SubjectScores(trials.ConvertAll(trial => trial[index]))).ToList();
        var rows = new List<StudyRow>();
        foreach (var (pair, own) in pairs.Zip(scores))
        {
            var gains = new Dictionary<FeatureSource, IReadOnlyDictionary<string, Estimate>>();
            foreach (var (other, baseline) in pairs.Zip(scores).Where(other => IsBaselineOf(pair, other.First)))
            {
                gains[other.Source] = metrics.ToDictionary(metric => metric.Key, metric => own.GainOver(baseline, metric));
            }

            rows.Add(
                new StudyRow(pair.Source, pair.Method, metrics.ToDictionary(metric => metric.Key, own.Score), gains)
                {
                    NeverPredicted = own.Pooled.NeverPredicted(classes),
                });
        }

        return new Study(plan.Kind, plan.Amount, [.. plan.Trials.Select(trial => trial.Name)], rows);
    }

    // The eye channels' shortcut is open to a network trained from scratch too.
    private static bool IsBaselineOf(
        (FeatureSource Source, EvaluationMethod Method) row,
        (FeatureSource Source, EvaluationMethod Method) other) =>
        (row.Source, other.Source) switch
        {
            (FeatureSource.Pretrained or FeatureSource.Scratch, FeatureSource.Eyes) => true,
            (FeatureSource.Pretrained, FeatureSource.Scratch) => row.Method == EvaluationMethod.Finetune,
            (FeatureSource.Pretrained, FeatureSource.Untrained or FeatureSource.Bandpower) => row.Method == other.Method,
            _ => false,
        };
}
