using EegFoundation.Datasets.Windows;
using EegFoundation.Evaluation.Baselines;
using EegFoundation.Runtime;
using static System.FormattableString;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Predicting;

/// <summary>
/// The band powers of some of a classifier's training windows, against which a new recording is held. They do not pass through
/// the encoder, which is trained to overlook much of what this must notice.
/// </summary>
/// <param name="decibels">[windows, bands], averaged over channels.</param>
internal sealed class TrainingSpectra(float[][] decibels)
{
    public const string TensorName = "training_spectra";

    private const int MostWindows = 1024;

    // Not the very nearest, since a few training windows of artefact would make any noise familiar.
    private const double NearestShare = 0.02;

    // Twice or half the power. Short windows scatter more than that among themselves.
    private const double LeastLimitDb = 3, LimitOverOwnDistance = 1.5;

    public static TrainingSpectra Of(IReadOnlyList<Window> windows, WindowFeatures reader) => new(Decibels(windows, reader));

    public Tensor ToTensor() => tensor(decibels.SelectMany(row => row).ToArray(), [decibels.Length, decibels[0].Length]);

    /// <summary>
    /// The median over <paramref name="windows"/> of the distance in dB to the nearest 2% of the training ones.
    /// </summary>
    public double DistanceDb(IReadOnlyList<Window> windows, WindowFeatures reader) => DistanceDb(Decibels(windows, reader));

    /// <summary>What to tell of a recording at that distance; null if it is familiar.</summary>
    public string? Warning(double distanceDb)
    {
        var own = DistanceDb(decibels);
        var limit = Math.Max(LeastLimitDb, LimitOverOwnDistance * own);
        return distanceDb <= limit
            ? null
            : Invariant(
                $"is unlike all that the classifier learned from: its band powers lie {distanceDb:0.0} dB from the nearest ")
                + Invariant($"training windows (those lie {own:0.0} dB from one another, and the limit is {limit:0.0} dB). ")
                + "Check its channels, unit and rate, and doubt its labels.";
    }

    internal double DistanceDb(float[][] others)
    {
        static double RootMeanSquare(float[] first, float[] second) =>
            Math.Sqrt(first.Zip(second, (one, other) => (double)(one - other) * (one - other)).Average());

        var rank = Math.Min(decibels.Length - 1, (int)Math.Ceiling(NearestShare * decibels.Length));
        var distances = others.Select(row => decibels.Select(known => RootMeanSquare(row, known)).Order().ElementAt(rank));
        return distances.Order().ElementAt(others.Length / 2);
    }

    private static float[][] Decibels(IReadOnlyList<Window> windows, WindowFeatures reader)
    {
        var count = Math.Min(MostWindows, windows.Count);
        Window[] spread = [.. Enumerable.Range(0, count).Select(index => windows[(int)((long)index * windows.Count / count)])];
        using var powers = reader.Compute(spread, signals =>
        {
            var logPowers = BandPower.Features(signals, spread[0].Recording.RateHz).narrow(2, 0, BandPower.Width / 2);
            return logPowers.mean([1]) * (10 / Math.Log(10));
        });
        return powers.ToRows();
    }
}
