using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EegFoundation.Evaluation.Metrics;

/// <summary>
/// One classifier's scores over trials, with t intervals over the test subjects, since one person's windows are not independent.
/// The standard error is the jackknife's, which suits a pooled κ or F1 as well. For the accuracy of subjects with equally many
/// windows, that is Student's interval, and for a difference the paired one.
/// </summary>
internal sealed class SubjectScores
{
    /// <summary>Two subjects give one degree of freedom, and an interval of 13 standard errors either way.</summary>
    public const int FewestSubjects = 3;

    private readonly List<ConfusionMatrix> whole;
    private readonly List<List<ConfusionMatrix>> withoutEach;

    /// <summary>Takes each trial's answers by test subject.</summary>
    public SubjectScores(IReadOnlyList<IReadOnlyDictionary<string, ConfusionMatrix>> trials)
    {
        whole = [.. trials.Select(trial => ConfusionMatrix.Sum(trial.Values))];
        var subjects = trials.SelectMany(trial => trial.Keys).Distinct().Order(StringComparer.Ordinal).ToList();
        withoutEach = subjects.Count < FewestSubjects ? [] : subjects.ConvertAll(subject => Without(subject, trials));
    }

    /// <summary>The answers of all trials together.</summary>
    public ConfusionMatrix Pooled => ConfusionMatrix.Sum(whole);

    public Estimate Score(Metric metric) =>
        Summarize([.. whole.Select(metric.Of)], MeansWithoutEach(metric), metric.Lowest, highest: 1);

    /// <summary>The difference from a classifier that was tested in the same trials.</summary>
    public Estimate GainOver(SubjectScores baseline, Metric metric)
    {
        double[] trials = [.. whole.Zip(baseline.whole, (ours, theirs) => metric.Of(ours) - metric.Of(theirs))];
        double[] means = [.. MeansWithoutEach(metric).Zip(baseline.MeansWithoutEach(metric), (ours, theirs) => ours - theirs)];
        var widest = 1 - metric.Lowest;
        return Summarize(trials, means, -widest, widest);
    }

    private static Estimate Summarize(double[] trials, double[] meansWithoutEach, double lowest, double highest)
    {
        var mean = trials.Average();
        double? deviation = trials.Length > 1 ? trials.StandardDeviation() : null;
        if (meansWithoutEach.Length == 0)
        {
            return new Estimate(mean, deviation, null, null, trials);
        }

        var quantile = StudentT.InvCDF(location: 0, scale: 1, freedom: meansWithoutEach.Length - 1, p: 0.975);
        var reach = quantile * Jackknife.StandardError(meansWithoutEach);
        return new Estimate(mean, deviation, Math.Max(lowest, mean - reach), Math.Min(highest, mean + reach), trials);
    }

    private double[] MeansWithoutEach(Metric metric) => [.. withoutEach.Select(trials => trials.Average(metric.Of))];

    // A fold that tested this subject alone drops out.
    private List<ConfusionMatrix> Without(string subject, IReadOnlyList<IReadOnlyDictionary<string, ConfusionMatrix>> trials)
    {
        var rest = trials.Zip(whole, (trial, all) => trial.TryGetValue(subject, out var own) ? all.Less(own) : all);
        return [.. rest.Where(matrix => matrix.Total > 0)];
    }
}
