namespace EegFoundation.Evaluation.Metrics;

/// <summary>The spread of a score that is pooled over independent groups, such as subjects.</summary>
internal static class Jackknife
{
    /// <summary>
    /// From the score with each group left out in turn. For a mean of the groups, it is the usual standard error of the mean.
    /// </summary>
    public static double StandardError(IReadOnlyList<double> withoutEach)
    {
        var (count, mean) = (withoutEach.Count, withoutEach.Average());
        var squares = withoutEach.Sum(score => (score - mean) * (score - mean));
        return Math.Sqrt(squares * (count - 1) / count);
    }
}
