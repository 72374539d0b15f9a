using System.Runtime.CompilerServices;

namespace EegFoundation.Preprocessing;

/// <summary>Exact quantiles by radix selection: two passes of counting, with no copy and no sorting.</summary>
internal static class Quantiles
{
    private const int Bins = 1 << 16;

    /// <summary>Quantiles of all the values in <paramref name="parts"/>, at least one, interpolated as NumPy does.</summary>
    public static double[] Of(IReadOnlyList<ArraySegment<float>> parts, params double[] shares)
    {
        var last = parts.Sum(part => part.Count) - 1;
        var ranks = shares.SelectMany(share => new[] { (int)(share * last), (int)Math.Ceiling(share * last) });
        var values = Select(parts, ranks);
        return [.. shares.Select((share, i) => double.Lerp(values[2 * i], values[2 * i + 1], share * last % 1))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Select(IReadOnlyList<ArraySegment<float>> parts, IEnumerable<int> ranks)
    {
        var coarse = new int[Bins];
        foreach (var part in parts)
        {
            foreach (var value in part.AsSpan())
            {
                coarse[Key(value) >> 16]++;
            }
        }

        var places = ranks.Select(rank => Locate(coarse, rank)).ToArray();
        var fine = new int[]?[Bins];
        foreach (var (bin, _) in places)
        {
            fine[bin] ??= new int[Bins];
        }

        foreach (var part in parts)
        {
            foreach (var value in part.AsSpan())
            {
                var key = Key(value);
                if (fine[key >> 16] is { } counts)
                {
                    counts[key % Bins]++;
                }
            }
        }

        return [.. places.Select(place => Value((place.Bin << 16) | Locate(fine[place.Bin]!, place.Rank).Bin))];
    }

    private static (uint Bin, int Rank) Locate(int[] counts, int rank)
    {
        var bin = 0u;
        while (rank >= counts[bin])
        {
            rank -= counts[bin++];
        }

        return (bin, rank);
    }

    /// <summary>An integer that sorts as the float does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Key(float value)
    {
        var bits = BitConverter.SingleToInt32Bits(value);
        return (uint)(bits ^ ((bits >> 31) | int.MinValue));
    }

    private static float Value(uint key) => BitConverter.UInt32BitsToSingle(key >> 31 == 1 ? key & int.MaxValue : ~key);
}
