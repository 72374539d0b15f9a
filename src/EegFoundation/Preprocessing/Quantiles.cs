using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EegFoundation.Preprocessing;

/// <summary>
/// Exact quantiles by radix selection, with no copy and no sorting. One pass counts the upper halves of the values' bits, which
/// finds each quantile's bin; a second counts the lower halves within that bin.
/// </summary>
internal static class Quantiles
{
    private const int Bins = 1 << 16, FirstNegative = Bins / 2;

    /// <summary>Quantiles of all the values in <paramref name="parts"/>, at least one, interpolated as NumPy does.</summary>
    public static double[] Of(IReadOnlyList<ArraySegment<float>> parts, params double[] shares)
    {
        var last = parts.Sum(part => part.Count) - 1;
        var ranks = shares.SelectMany(share => new[] { (int)(share * last), (int)Math.Ceiling(share * last) });
        var values = Select(parts, ranks);
        return [.. shares.Select((share, i) => double.Lerp(values[2 * i], values[2 * i + 1], share * last % 1))];
    }

    private static float[] Select(IReadOnlyList<ArraySegment<float>> parts, IEnumerable<int> ranks)
    {
        var coarse = new int[Bins];
        foreach (var part in parts)
        {
            CountUpperHalves(MemoryMarshal.Cast<float, uint>(part.AsSpan()), coarse);
        }

        var negatives = coarse[FirstNegative..].Sum();
        var places = ranks
            .Select(rank => rank < negatives ? FromTheTop(coarse, rank) : FromTheBottom(coarse, rank - negatives))
            .ToArray();
        uint[] bins = [.. places.Select(place => place.Bin).Distinct()];
        var fine = Array.ConvertAll(bins, _ => new int[Bins]);
        foreach (var part in parts)
        {
            CountLowerHalves(MemoryMarshal.Cast<float, uint>(part.AsSpan()), bins, fine);
        }

        return Array.ConvertAll(places, place =>
        {
            var counts = fine[Array.IndexOf(bins, place.Bin)];
            var lower = place.Bin >= FirstNegative ? FromTheTop(counts, place.Rank) : FromTheBottom(counts, place.Rank);
            return BitConverter.UInt32BitsToSingle((place.Bin << 16) | lower.Bin);
        });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountUpperHalves(ReadOnlySpan<uint> values, int[] counts)
    {
        var all = counts.AsSpan(0, Bins);
        foreach (var bits in values)
        {
            all[(int)(bits >> 16)]++;
        }
    }

    // Few values lie in one of the bins, so whole vectors without any are passed over.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountLowerHalves(ReadOnlySpan<uint> values, uint[] bins, int[][] counts)
    {
        var vectors = MemoryMarshal.Cast<uint, Vector<uint>>(values);
        for (var i = 0; i < vectors.Length; i++)
        {
            var (upper, found) = (vectors[i] >> 16, Vector<uint>.Zero);
            foreach (var bin in bins)
            {
                found |= Vector.Equals(upper, Vector.Create(bin));
            }

            if (found != Vector<uint>.Zero)
            {
                CountEach(values.Slice(i * Vector<uint>.Count, Vector<uint>.Count), bins, counts);
            }
        }

        CountEach(values[(vectors.Length * Vector<uint>.Count)..], bins, counts);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CountEach(ReadOnlySpan<uint> values, uint[] bins, int[][] counts)
    {
        for (var place = 0; place < bins.Length; place++)
        {
            foreach (var bits in values)
            {
                if (bits >> 16 == bins[place])
                {
                    counts[place][bits % Bins]++;
                }
            }
        }
    }

    // Positive values rise with their bits.
    private static (uint Bin, int Rank) FromTheBottom(int[] counts, int rank) => Locate(counts, rank, bin: 0, direction: 1);

    // Negative values fall with their bits, which are above all positive ones'.
    private static (uint Bin, int Rank) FromTheTop(int[] counts, int rank) => Locate(counts, rank, bin: Bins - 1, direction: -1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (uint Bin, int Rank) Locate(int[] counts, int rank, int bin, int direction)
    {
        for (; rank >= counts[bin]; bin += direction)
        {
            rank -= counts[bin];
        }

        return ((uint)bin, rank);
    }
}
