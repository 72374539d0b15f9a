using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Narrow = System.Runtime.Intrinsics.Vector256<float>;
using Wide = System.Runtime.Intrinsics.Vector512<float>;

namespace EegFoundation.Kernels;

/// <summary>
/// Six rows of a matrix product, with the sums in registers. The left matrix is never built: its value at (row, depth) lies at
/// the sum of two offsets, as a convolution's patches do. The right one is a panel of 8, 16 or 32 columns.
/// </summary>
internal static unsafe class ProductTile
{
    public const int Rows = 6, MostColumns = 32;

    private interface ILanes<T>
        where T : unmanaged
    {
        static abstract T Broadcast(float value);

        static abstract T MultiplyAdd(T left, T right, T sum);
    }

    /// <summary>The columns of two of this processor's registers.</summary>
    public static int WidestPanel => Vector512.IsHardwareAccelerated ? MostColumns : 16;

    /// <summary>The panels that cover <paramref name="columns"/>. The last may be wider than the columns that it holds.</summary>
    public static (int First, int Count, int Width)[] Panels(int columns, int widest) =>
        [
            .. from first in Enumerable.Range(0, columns)
               where first % widest == 0
               let count = Math.Min(widest, columns - first)
               select (first, count, count <= 8 ? 8 : count <= 16 ? 16 : MostColumns),
        ];

    /// <summary><paramref name="sums"/> = <paramref name="start"/> + the product; both are [rows, width].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(float* left, int* rows, int* depths, int depth, float* panel, int width, float* start, float* sums)
    {
        if (width == 8)
        {
            AddNarrow(left, rows, depths, depth, (Narrow*)panel, (Narrow*)start, (Narrow*)sums);
        }
        else if (width == 16)
        {
            AddWide<Narrow, Eight>(left, rows, depths, depth, (Narrow*)panel, (Narrow*)start, (Narrow*)sums);
        }
        else
        {
            AddWide<Wide, Sixteen>(left, rows, depths, depth, (Wide*)panel, (Wide*)start, (Wide*)sums);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddNarrow(float* left, int* rows, int* depths, int depth, Narrow* panel, Narrow* start, Narrow* sums)
    {
        float* rowA = left + rows[0], rowB = left + rows[1], rowC = left + rows[2];
        float* rowD = left + rows[3], rowE = left + rows[4], rowF = left + rows[5];
        Narrow a = start[0], b = start[1], c = start[2], d = start[3], e = start[4], f = start[5];
        for (var end = depths + depth; depths < end; depths++, panel++)
        {
            nint at = *depths;
            var right = *panel;
            a = Eight.MultiplyAdd(Eight.Broadcast(rowA[at]), right, a);
            b = Eight.MultiplyAdd(Eight.Broadcast(rowB[at]), right, b);
            c = Eight.MultiplyAdd(Eight.Broadcast(rowC[at]), right, c);
            d = Eight.MultiplyAdd(Eight.Broadcast(rowD[at]), right, d);
            e = Eight.MultiplyAdd(Eight.Broadcast(rowE[at]), right, e);
            f = Eight.MultiplyAdd(Eight.Broadcast(rowF[at]), right, f);
        }

        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]) = (a, b, c, d, e, f);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void AddWide<T, TLanes>(float* left, int* rows, int* depths, int depth, T* panel, T* start, T* sums)
        where T : unmanaged
        where TLanes : struct, ILanes<T>
    {
        float* rowA = left + rows[0], rowB = left + rows[1], rowC = left + rows[2];
        float* rowD = left + rows[3], rowE = left + rows[4], rowF = left + rows[5];
        T a0 = start[0], a1 = start[1], b0 = start[2], b1 = start[3], c0 = start[4], c1 = start[5];
        T d0 = start[6], d1 = start[7], e0 = start[8], e1 = start[9], f0 = start[10], f1 = start[11];
        for (var end = depths + depth; depths < end; depths++, panel += 2)
        {
            nint at = *depths;
            T low = panel[0], high = panel[1];
            var value = TLanes.Broadcast(rowA[at]);
            a0 = TLanes.MultiplyAdd(value, low, a0);
            a1 = TLanes.MultiplyAdd(value, high, a1);
            value = TLanes.Broadcast(rowB[at]);
            b0 = TLanes.MultiplyAdd(value, low, b0);
            b1 = TLanes.MultiplyAdd(value, high, b1);
            value = TLanes.Broadcast(rowC[at]);
            c0 = TLanes.MultiplyAdd(value, low, c0);
            c1 = TLanes.MultiplyAdd(value, high, c1);
            value = TLanes.Broadcast(rowD[at]);
            d0 = TLanes.MultiplyAdd(value, low, d0);
            d1 = TLanes.MultiplyAdd(value, high, d1);
            value = TLanes.Broadcast(rowE[at]);
            e0 = TLanes.MultiplyAdd(value, low, e0);
            e1 = TLanes.MultiplyAdd(value, high, e1);
            value = TLanes.Broadcast(rowF[at]);
            f0 = TLanes.MultiplyAdd(value, low, f0);
            f1 = TLanes.MultiplyAdd(value, high, f1);
        }

        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]) = (a0, a1, b0, b1, c0, c1);
        (sums[6], sums[7], sums[8], sums[9], sums[10], sums[11]) = (d0, d1, e0, e1, f0, f1);
    }

    private readonly struct Eight : ILanes<Narrow>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Narrow Broadcast(float value) => Vector256.Create(value);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Narrow MultiplyAdd(Narrow left, Narrow right, Narrow sum) =>
            Vector256.MultiplyAddEstimate(left, right, sum);
    }

    private readonly struct Sixteen : ILanes<Wide>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Wide Broadcast(float value) => Vector512.Create(value);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Wide MultiplyAdd(Wide left, Wide right, Wide sum) =>
            Vector512.MultiplyAddEstimate(left, right, sum);
    }
}
