using EegFoundation.Runtime;

namespace EegFoundation.Evaluation.Metrics;

/// <summary>
/// Counts of true against predicted classes, and the scores that follow from them. Absent classes are treated as in
/// scikit-learn. A score that is undefined is 0, never NaN.
/// </summary>
public sealed class ConfusionMatrix
{
    /// <summary>Counts pairs of a true and a predicted class, each from 0 to <paramref name="classCount"/> − 1.</summary>
    public ConfusionMatrix(int classCount, ReadOnlySpan<int> truth, ReadOnlySpan<int> predicted)
        : this(Count(classCount, truth, predicted))
    {
    }

    private ConfusionMatrix(long[][] counts)
    {
        Counts = Array.AsReadOnly([.. counts.Select(Array.AsReadOnly)]);
        Total = counts.Sum(row => row.Sum());
        var classes = counts
            .Select((row, c) => (Hits: (double)row[c], True: (double)row.Sum(), Predicted: (double)counts.Sum(other => other[c])))
            .ToArray();
        var hits = classes.Sum(c => c.Hits);
        var chancePairs = classes.Sum(c => c.True * c.Predicted);
        Accuracy = Ratio(hits, Total);
        BalancedAccuracy = Ratio(classes.Sum(c => Ratio(c.Hits, c.True)), classes.Count(c => c.True > 0));
        Kappa = Ratio((hits * Total) - chancePairs, ((double)Total * Total) - chancePairs);
        F1 = [.. classes.Select(c => Ratio(2 * c.Hits, c.True + c.Predicted))];
        MacroF1 = Ratio(F1.Sum(), classes.Count(c => c.True + c.Predicted > 0));
    }

    /// <summary>The counts: a row for each true class, a column for each predicted class.</summary>
    public IReadOnlyList<IReadOnlyList<long>> Counts { get; }

    /// <summary>The number of predictions.</summary>
    public long Total { get; }

    /// <summary>The share of predictions that are right.</summary>
    public double Accuracy { get; }

    /// <summary>The mean recall of the classes that occur in the truth.</summary>
    public double BalancedAccuracy { get; }

    /// <summary>Cohen's κ; 0 where truth and predictions are all one and the same class.</summary>
    public double Kappa { get; }

    /// <summary>The mean F1 of the classes that occur in the truth or in the predictions.</summary>
    public double MacroF1 { get; }

    /// <summary>The F1 of each class; 0 for one that is neither true nor predicted anywhere.</summary>
    public IReadOnlyList<double> F1 { get; }

    /// <summary>Stands in the results of numbers.</summary>
    internal static ConfusionMatrix Empty { get; } = new([]);

    /// <summary>Pools predictions, such as those of several folds.</summary>
    internal static ConfusionMatrix Sum(IEnumerable<ConfusionMatrix> matrices)
    {
        var parts = matrices.Select(matrix => matrix.Counts).ToArray();
        if (parts.Length == 0 || parts.Any(part => part.Count != parts[0].Count))
        {
            throw new ArgumentException("Needs one or more matrices over the same classes.", nameof(matrices));
        }

        var classes = Enumerable.Range(0, parts[0].Count);
        return new([.. classes.Select(row => classes.Select(column => parts.Sum(part => part[row][column])).ToArray())]);
    }

    /// <summary>Takes out predictions that were pooled into it.</summary>
    internal ConfusionMatrix Less(ConfusionMatrix part) =>
        new([.. Counts.Zip(part.Counts, (row, partRow) => row.Zip(partRow, (all, some) => all - some).ToArray())]);

    /// <summary>The names of the classes that occur in the truth, but in no prediction.</summary>
    internal List<string> NeverPredicted(IReadOnlyList<string> classes) =>
        [.. classes.Where((_, label) => Counts[label].Sum() > 0 && Counts.All(row => row[label] == 0))];

    internal static ConfusionMatrix FromCounts(IReadOnlyList<IReadOnlyList<long>> counts) =>
        counts.Count > 0 && counts.All(row => row.Count == counts.Count && row.All(count => count >= 0))
            ? new([.. counts.Select(row => row.ToArray())])
            : throw new EegFoundationException("A confusion matrix must be a square of counts, none of them negative.");

    private static long[][] Count(int classCount, ReadOnlySpan<int> truth, ReadOnlySpan<int> predicted)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(classCount);
        if (truth.Length != predicted.Length)
        {
            throw new EegFoundationException($"There are {truth.Length} true classes but {predicted.Length} predictions.");
        }

        if (truth.ContainsAnyExceptInRange(0, classCount - 1) || predicted.ContainsAnyExceptInRange(0, classCount - 1))
        {
            throw new EegFoundationException($"Classes must be from 0 to {classCount - 1}; leave unscored windows out.");
        }

        var counts = Enumerable.Range(0, classCount).Select(_ => new long[classCount]).ToArray();
        for (var i = 0; i < truth.Length; i++)
        {
            counts[truth[i]][predicted[i]]++;
        }

        return counts;
    }

    private static double Ratio(double part, double whole) => whole == 0 ? 0 : part / whole;
}
