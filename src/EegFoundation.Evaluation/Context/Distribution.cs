using System.Numerics.Tensors;

namespace EegFoundation.Evaluation.Context;

/// <summary>Shares of the classes, which sum to 1.</summary>
internal static class Distribution
{
    public static double[] Of(IEnumerable<double> weights)
    {
        var shares = weights.ToArray();
        TensorPrimitives.Divide(shares, shares.Sum(), shares);
        return shares;
    }

    public static double[] OfLabels(IEnumerable<int> labels, int classCount)
    {
        var counts = new double[classCount];
        foreach (var label in labels)
        {
            counts[label]++;
        }

        return Of(counts);
    }

    public static int Likeliest(double[] weights) => TensorPrimitives.IndexOfMax<double>(weights);

    /// <summary>The total variation distance: the share of windows that would have to change class.</summary>
    public static double Distance(double[] first, double[] second) =>
        first.Zip(second, (one, other) => Math.Abs(one - other)).Sum() / 2;
}
