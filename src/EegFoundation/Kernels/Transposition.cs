using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace EegFoundation.Kernels;

/// <summary>Turns the rows of a float32 matrix into columns, in blocks of 8 × 8 where the processor has AVX.</summary>
internal static unsafe class Transposition
{
    private const int Side = 8;

    /// <summary>The strides are the distances between rows. <paramref name="rows"/> counts those of the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Copy(float* source, nint sourceStride, float* target, nint targetStride, int rows, int columns)
    {
        var (blockRows, blockColumns) = Avx.IsSupported ? (rows / Side * Side, columns / Side * Side) : (0, 0);
        for (var row = 0; row < blockRows; row += Side)
        {
            for (var column = 0; column < blockColumns; column += Side)
            {
                var from = source + (row * sourceStride) + column;
                var to = target + (column * targetStride) + row;
                FourColumns(from, sourceStride, to, targetStride);
                FourColumns(from + 4, sourceStride, to + (4 * targetStride), targetStride);
            }
        }

        for (var row = 0; row < rows; row++)
        {
            for (var column = row < blockRows ? blockColumns : 0; column < columns; column++)
            {
                target[(column * targetStride) + row] = source[(row * sourceStride) + column];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FourColumns(float* from, nint fromStride, float* to, nint toStride)
    {
        var a = Vector256.Create(Vector128.Load(from), Vector128.Load(from + (4 * fromStride)));
        var b = Vector256.Create(Vector128.Load(from + fromStride), Vector128.Load(from + (5 * fromStride)));
        var c = Vector256.Create(Vector128.Load(from + (2 * fromStride)), Vector128.Load(from + (6 * fromStride)));
        var d = Vector256.Create(Vector128.Load(from + (3 * fromStride)), Vector128.Load(from + (7 * fromStride)));
        (a, b, c, d) = (Avx.UnpackLow(a, c), Avx.UnpackLow(b, d), Avx.UnpackHigh(a, c), Avx.UnpackHigh(b, d));
        Avx.UnpackLow(a, b).Store(to);
        Avx.UnpackHigh(a, b).Store(to + toStride);
        Avx.UnpackLow(c, d).Store(to + (2 * toStride));
        Avx.UnpackHigh(c, d).Store(to + (3 * toStride));
    }
}
