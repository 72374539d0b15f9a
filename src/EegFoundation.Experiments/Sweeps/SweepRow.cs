using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Metrics;

namespace EegFoundation.Experiments.Sweeps;

/// <summary>One classifier under one setting, with its scores for each seed.</summary>
internal sealed record SweepRow(int Place, IReadOnlyDictionary<string, string> Setting, IReadOnlyList<RunScore> Seeds)
{
    public FeatureSource Features => Seeds[0].Features;

    public EvaluationMethod Method => Seeds[0].Method;

    /// <summary>The classes that it never gave under at least one seed.</summary>
    public string NeverPredicted => string.Join(", ", Seeds.SelectMany(seed => seed.NeverPredicted).Distinct());

    /// <summary>The mean and the sample deviation over the seeds; null if this setting has no such score.</summary>
    public Estimate? Over(string key)
    {
        var values = Seeds.SelectMany(seed => seed.Scores).Where(score => score.Key == key).Select(score => score.Value).ToList();
        if (values.Count == 0)
        {
            return null;
        }

        var mean = values.Average();
        var squares = values.Sum(value => (value - mean) * (value - mean));
        return new Estimate(mean, values.Count > 1 ? Math.Sqrt(squares / (values.Count - 1)) : null, null, null, values);
    }
}
