using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EegFoundation.Evaluation.Metrics;

/// <summary>
/// One classifier's scores over trials, with t intervals over the test subjects, since one person's windows are not independent.
/// The standard error is the jackknife's, which suits a pooled κ or F1 as well. For the accuracy of subjects with equally many
/// windows, that is Student's interval, and for a difference the paired one.
/// </summary>
internal class SubjectScores<T>
    where T : class
{
    private readonly List<T> whole;
    private readonly List<List<T>> withoutEach;

    /// <summary>Takes each trial's answers by test subject, and how to pool answers and take some out again.</summary>
    public SubjectScores(IReadOnlyList<IReadOnlyDictionary<string, T>> trials, Func<IEnumerable<T>, T> sum, Func<T, T, T?> less)
    {
        whole = [.. trials.Select(trial => sum(trial.Values))];
        Pooled = sum(whole);
        var subjects = trials.SelectMany(trial => trial.Keys).Distinct().Order(StringComparer.Ordinal).ToList();
        withoutEach = subjects.Count < SubjectScores.FewestSubjects
            ? []
            : subjects.ConvertAll(subject => Without(subject, trials, less));
    }

    /// <summary>The answers of all trials together.</summary>
    public T Pooled { get; }

    public Estimate Score(Metric<T> metric) =>
        Summarize([.. whole.Select(metric.Of)], MeansWithoutEach(metric), metric.Lowest, metric.Highest);

    /// <summary>The difference from a classifier that was tested in the same trials.</summary>
    public Estimate GainOver(SubjectScores<T> baseline, Metric<T> metric)
    {
        double[] trials = [.. whole.Zip(baseline.whole, (ours, theirs) => metric.Of(ours) - metric.Of(theirs))];
        double[] means = [.. MeansWithoutEach(metric).Zip(baseline.MeansWithoutEach(metric), (ours, theirs) => ours - theirs)];
        var widest = metric.Highest - metric.Lowest;
        return Summarize(trials, means, -widest, widest);
    }

    private static Estimate Summarize(double[] trials, double[] meansWithoutEach, double lowest, double highest)
    {
        var mean = trials.Average();
        double? deviation = trials.Length > 1 ? trials.StandardDeviation() : null;
        if (meansWithoutEach.Length == 0 || meansWithoutEach.Any(double.IsNaN))
        {
            return new Estimate(mean, deviation, null, null, trials);
        }

        var quantile = StudentT.InvCDF(location: 0, scale: 1, freedom: meansWithoutEach.Length - 1, p: 0.975);
        var reach = quantile * Jackknife.StandardError(meansWithoutEach);
        return new Estimate(mean, deviation, Math.Max(lowest, mean - reach), Math.Min(highest, mean + reach), trials);
    }

    private double[] MeansWithoutEach(Metric<T> metric) => [.. withoutEach.Select(trials => trials.Average(metric.Of))];

    // A fold that tested this subject alone drops out.
    private List<T> Without(string subject, IReadOnlyList<IReadOnlyDictionary<string, T>> trials, Func<T, T, T?> less)
    {
        var rest = trials.Zip(whole, (trial, all) => trial.TryGetValue(subject, out var own) ? less(all, own) : all);
        return [.. rest.OfType<T>()];
    }
}

/// <summary>The same for classes.</summary>
internal sealed class SubjectScores(IReadOnlyList<IReadOnlyDictionary<string, ConfusionMatrix>> trials)
    : SubjectScores<ConfusionMatrix>(trials, ConfusionMatrix.Sum, (all, own) => all.Total > own.Total ? all.Less(own) : null)
{
    /// <summary>Two subjects give one degree of freedom, and an interval of 13 standard errors either way.</summary>
    public const int FewestSubjects = 3;
}
