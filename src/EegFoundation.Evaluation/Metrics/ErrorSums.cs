namespace EegFoundation.Evaluation.Metrics;

/// <summary>What the scores of numbers follow from, in a form that can be pooled over subjects.</summary>
/// <param name="Count">The number of cases.</param>
/// <param name="Absolute">The sum of absolute errors.</param>
/// <param name="Squared">The sum of squared errors.</param>
/// <param name="Mean">The mean of the true values.</param>
/// <param name="Scatter">The sum of their squared distances from it.</param>
internal sealed record ErrorSums(long Count, double Absolute, double Squared, double Mean, double Scatter)
{
    public static Metric<ErrorSums> Mae { get; } = new("mae", sums => sums.Scores.Mae, 0, double.PositiveInfinity);

    public static Metric<ErrorSums> Rmse { get; } = new("rmse", sums => sums.Scores.Rmse, 0, double.PositiveInfinity);

    public static Metric<ErrorSums> R2 { get; } = new("r2", sums => sums.Scores.R2 ?? double.NaN, double.NegativeInfinity, 1);

    public RegressionScores Scores =>
        new(Count, Absolute / Count, Math.Sqrt(Squared / Count), Scatter > 0 ? 1 - (Squared / Scatter) : null);

    public static ErrorSums Of(double truth, double predicted) =>
        new(1, Math.Abs(predicted - truth), Math.Pow(predicted - truth, 2), truth, 0);

    // Chan's update, which keeps the scatter of equal values at exactly 0.
    public static ErrorSums Sum(IEnumerable<ErrorSums> parts) =>
        parts.Aggregate((all, part) =>
        {
            var (count, step) = (all.Count + part.Count, part.Mean - all.Mean);
            var scatter = all.Scatter + part.Scatter + (step * step * all.Count * part.Count / count);
            var mean = all.Mean + (step * part.Count / count);
            return new ErrorSums(count, all.Absolute + part.Absolute, all.Squared + part.Squared, mean, scatter);
        });

    /// <summary>Takes out cases that were pooled into it; null if none is left.</summary>
    public ErrorSums? Less(ErrorSums part)
    {
        var count = Count - part.Count;
        if (count == 0)
        {
            return null;
        }

        var mean = Mean + ((Mean - part.Mean) * part.Count / count);
        var scatter = Scatter - part.Scatter - (Math.Pow(part.Mean - mean, 2) * count * part.Count / Count);
        var (absolute, squared) = (Math.Max(0, Absolute - part.Absolute), Math.Max(0, Squared - part.Squared));
        return new ErrorSums(count, absolute, squared, mean, scatter > 1e-9 * Scatter ? scatter : 0);
    }
}
