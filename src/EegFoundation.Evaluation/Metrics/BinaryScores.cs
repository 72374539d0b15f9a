namespace EegFoundation.Evaluation.Metrics;

/// <summary>The scores of a task with two classes, of which the second is the positive one. One that is undefined is 0.</summary>
/// <param name="F1">The harmonic mean of PPV and sensitivity.</param>
/// <param name="Ppv">The share of positive predictions that are right.</param>
/// <param name="Sensitivity">The share of positives that are found.</param>
/// <param name="Specificity">The share of negatives that are found.</param>
/// <param name="Auroc">The area under the ROC curve; null unless both classes occur.</param>
public sealed record BinaryScores(double F1, double Ppv, double Sensitivity, double Specificity, double? Auroc)
{
    internal static BinaryScores Of(ConfusionMatrix confusion, IReadOnlyList<int> truth, IEnumerable<float> scores)
    {
        static double Share(long hits, long misses) => hits == 0 ? 0 : (double)hits / (hits + misses);
        var counts = confusion.Counts;

        // The share of pairs of a positive and a negative that are in the right order; a tie counts half.
        double negatives = 0,
            positives = 0,
            ordered = 0;
        foreach (var tied in scores.Zip(truth).GroupBy(pair => pair.First, pair => pair.Second).OrderBy(group => group.Key))
        {
            var (ones, others) = (tied.Sum(), tied.Count(label => label == 0));
            ordered += ones * (negatives + (others / 2.0));
            (negatives, positives) = (negatives + others, positives + ones);
        }

        return new BinaryScores(
            confusion.F1[1],
            Share(counts[1][1], counts[0][1]),
            Share(counts[1][1], counts[1][0]),
            Share(counts[0][0], counts[0][1]),
            positives * negatives > 0 ? ordered / positives / negatives : null);
    }
}
