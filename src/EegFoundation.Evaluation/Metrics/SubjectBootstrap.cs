using System.Numerics.Tensors;
using EegFoundation.Runtime;

namespace EegFoundation.Evaluation.Metrics;

/// <summary>
/// Percentile intervals from drawing test subjects with replacement, since the windows of one person are not independent. Every
/// classifier meets the same draws, so that differences are paired.
/// </summary>
internal sealed class SubjectBootstrap(IReadOnlyList<string> subjects, RandomSource seed, int resamples = 1000)
{
    private static readonly Dictionary<string, Func<ConfusionMatrix, double>> Metrics = new()
    {
        ["accuracy"] = matrix => matrix.Accuracy,
        ["balanced_accuracy"] = matrix => matrix.BalancedAccuracy,
        ["kappa"] = matrix => matrix.Kappa,
        ["macro_f1"] = matrix => matrix.MacroF1,
    };

    public static IReadOnlyDictionary<string, Estimate> Summarize(Draws draws, Draws? baseline = null) =>
        Metrics.ToDictionary(
            metric => metric.Key,
            metric =>
            {
                double[] Values(Func<Draws, ConfusionMatrix[]> pick) =>
                    [
                        .. pick(draws)
                            .Select(
                                (matrix, trial) =>
                                    metric.Value(matrix) - (baseline is null ? 0 : metric.Value(pick(baseline)[trial]))),
                    ];

                var trials = Values(side => side.Whole);
                var means = Enumerable
                    .Range(0, draws.Resampled.Count)
                    .Select(draw => Values(side => side.Resampled[draw]).Average())
                    .ToArray();
                double? Quantile(double share) =>
                    means.Length == 0
                        ? null
                        : MathNet.Numerics.Statistics.Statistics.QuantileCustom(
                            means,
                            share,
                            MathNet.Numerics.Statistics.QuantileDefinition.R7);
                return new Estimate(
                    trials.Average(),
                    trials.Length > 1 ? MathNet.Numerics.Statistics.Statistics.StandardDeviation(trials) : null,
                    Quantile(0.025),
                    Quantile(0.975),
                    trials);
            });

    /// <summary>Pools each trial's matrices, one a subject: as they are, and under each draw.</summary>
    public Draws Draw(IReadOnlyList<IReadOnlyDictionary<string, ConfusionMatrix>> trials)
    {
        var places = subjects.Index().ToDictionary(subject => subject.Item, subject => subject.Index);
        var flat = trials
            .Select(trial =>
                trial
                    .Select(entry => (Place: places[entry.Key], Cells: entry.Value.Counts.SelectMany(row => row).ToArray()))
                    .ToList())
            .ToList();

        // A fold of which no subject was drawn drops out of that draw.
        ConfusionMatrix[] Pool(long[] times) =>
            [
                .. flat.Select(trial =>
                    {
                        var sum = new long[trial[0].Cells.Length];
                        trial.ForEach(subject =>
                            TensorPrimitives.MultiplyAdd<long>(subject.Cells, times[subject.Place], sum, sum));
                        return ConfusionMatrix.FromCounts([.. sum.Chunk((int)Math.Sqrt(sum.Length))]);
                    })
                    .Where(matrix => matrix.Total > 0),
            ];

        return new Draws(
            Pool([.. subjects.Select(_ => 1L)]),
            [.. Enumerable.Range(0, subjects.Count > 1 ? resamples : 0).Select(draw => Pool(Times(draw)))]);
    }

    private long[] Times(int draw)
    {
        var (random, times) = (seed.Derive(draw), new long[subjects.Count]);
        for (var count = 0; count < times.Length; count++)
        {
            times[random.Next(times.Length)]++;
        }

        return times;
    }

    internal sealed record Draws(ConfusionMatrix[] Whole, IReadOnlyList<ConfusionMatrix[]> Resampled);
}
