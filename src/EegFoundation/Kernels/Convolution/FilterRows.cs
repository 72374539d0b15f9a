using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EegFoundation.Kernels;

/// <summary>Copies of the few values that one place of a picture has, one for each filter.</summary>
internal static unsafe class FilterRows
{
    // The last vector overlaps the one before it, since masked stores are slow on AMD's processors.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(float* from, float* to, int count)
    {
        if (count >= 8)
        {
            for (var at = 0; at < count - 8; at += 8)
            {
                Vector256.Load(from + at).Store(to + at);
            }

            Vector256.Load(from + count - 8).Store(to + count - 8);
        }
        else if (count >= 4)
        {
            CopyEnds(from, to, count - 4);
        }
        else
        {
            for (var at = 0; at < count; at++)
            {
                to[at] = from[at];
            }
        }
    }

    /// <summary>Puts a tile's rows in their places. A narrow tile has few sums to pay for a loop, and so gets none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scatter(float* sums, int width, int rows, int count, float* result, int* targets)
    {
        if (rows == ProductTile.Rows && count is >= 4 and <= 8)
        {
            nint last = count - 4;
            CopyEnds(sums, result + targets[0], last);
            CopyEnds(sums + 8, result + targets[1], last);
            CopyEnds(sums + 16, result + targets[2], last);
            CopyEnds(sums + 24, result + targets[3], last);
            CopyEnds(sums + 32, result + targets[4], last);
            CopyEnds(sums + 40, result + targets[5], last);
            return;
        }

        for (var row = 0; row < rows; row++)
        {
            Copy(sums + (row * width), result + targets[row], count);
        }
    }

    // Four values from the start, and four from the given one on.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyEnds(float* from, float* to, nint last)
    {
        Vector128.Load(from).Store(to);
        Vector128.Load(from + last).Store(to + last);
    }
}
