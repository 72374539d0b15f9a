using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static TorchSharp.torch;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace EegFoundation.Kernels;

/// <summary>
/// A float32 matrix product in AVX-512, which libtorch's own uses on Intel's processors alone. The result does not depend on the
/// number of threads.
/// </summary>
internal static unsafe class MatrixKernel
{
    /// <summary>The result's width must be a multiple of this.</summary>
    public const int TileColumns = 64;

    // A tile of sums fills the registers, and a block of the right matrix half of the second cache.
    private const int TileRows = 6,
        VectorsWide = 4,
        BlockDepth = 256,
        BlockColumns = 512,
        BlockRows = 96;
    private const int AmdVendor = 0x68747541; // "Auth", of "AuthenticAMD"

    public static bool IsAvailable => Avx512F.IsSupported && TorchThreads.IsAvailable;

    public static bool IsFaster { get; } = IsAvailable && X86Base.CpuId(0, 0).Ebx == AmdVendor;

    /// <summary>left · right + bias, without a gradient. Either matrix may be a transposed view.</summary>
    public static Tensor Multiply(Tensor left, Tensor right, Tensor? bias = null)
    {
        using var scope = NewDisposeScope();
        ArgumentOutOfRangeException.ThrowIfNotEqual(left.shape[1], right.shape[0]);
        ArgumentOutOfRangeException.ThrowIfNotEqual(right.shape[1] % TileColumns, 0);
        var result = empty([left.shape[0], right.shape[1]], ScalarType.Float32);
        var threads = get_num_threads();
        var job = new Job
        {
            Left = Matrix.Of(left),
            Right = Matrix.Of(right),
            Result = Matrix.Of(result).Start,
            Bias = Matrix.Of((bias ?? zeros(right.shape[1])).view(1, right.shape[1])).Start,
            Scratch = Matrix.Of(empty([threads, BlockDepth * (BlockColumns + BlockRows)], ScalarType.Float32)).Start,
            Rows = left.shape[0],
            Depth = left.shape[1],
            Columns = right.shape[1],
            Shares = threads,
        };
        TorchThreads.Share(threads, share => Work(job, share));
        return result.MoveToOuterDisposeScope();
    }

    // The longer side of the result is shared out.
    private static void Work(Job job, int share)
    {
        var shares = job.Shares;
        (long, long) Part(long count, int unit)
        {
            var each = (count + (unit * shares) - 1) / (unit * shares) * unit;
            return (Math.Min(count, share * each), Math.Min(count, (share + 1) * each));
        }

        var byRows = job.Rows >= job.Columns;
        Fill(
            &job,
            byRows ? Part(job.Rows, TileRows) : (0, job.Rows),
            byRows ? (0, job.Columns) : Part(job.Columns, TileColumns),
            job.Scratch + ((long)share * BlockDepth * (BlockColumns + BlockRows)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(Job* job, (long From, long To) rows, (long From, long To) columns, float* panels)
    {
        for (long inner = 0; inner < job->Depth && rows.From < rows.To; inner += BlockDepth)
        {
            var depth = Math.Min(BlockDepth, job->Depth - inner);
            for (var column = columns.From; column < columns.To; column += BlockColumns)
            {
                var width = Math.Min(BlockColumns, columns.To - column);
                for (long done = 0; done < width; done += TileColumns)
                {
                    job->Right.At(inner, column + done).CopyTo(panels + (done * depth), depth, TileColumns);
                }

                for (var row = rows.From; row < rows.To; row += BlockRows)
                {
                    var (left, height) = (job->Left.At(row, inner), Math.Min(BlockRows, rows.To - row));
                    if (left.ColumnStep != 1)
                    {
                        var copy = panels + (BlockDepth * BlockColumns);
                        new Matrix(left.Start, left.ColumnStep, left.RowStep).CopyTo(copy, depth, height);
                        left = new Matrix(copy, 1, height);
                    }

                    var target = new Matrix(job->Result + (row * job->Columns) + column, job->Columns, 1);
                    Block(
                        left,
                        panels,
                        target,
                        inner == 0 ? new Matrix(job->Bias + column, 0, 1) : target,
                        (height, depth, width));
                }
            }
        }
    }

    // target = before + left · panels
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Block(
        Matrix left,
        float* panels,
        Matrix target,
        Matrix before,
        (long Rows, long Depth, long Columns) size)
    {
        var tile = stackalloc Lanes[TileRows * VectorsWide];
        for (long row = 0; row < size.Rows; row += TileRows)
        {
            var height = Math.Min(TileRows, size.Rows - row);
            for (long column = 0; column < size.Columns; column += TileColumns)
            {
                for (var at = 0; at < height * VectorsWide; at++)
                {
                    Sse.Prefetch1((Lanes*)target.At(row + (at >> 2), column).Start + (at & 3));
                }

                Tile(left.At(row, 0), height - 1, (Lanes*)(panels + (column * size.Depth)), size.Depth, tile);
                for (var line = 0; line < height; line++)
                {
                    var to = (Lanes*)target.At(row + line, column).Start;
                    var from = (Lanes*)before.At(row + line, column).Start;
                    for (var part = 0; part < VectorsWide; part++)
                    {
                        to[part] = from[part] + tile[(line * VectorsWide) + part];
                    }
                }
            }
        }
    }

    // Rows past the last repeat it, and are not used.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile(Matrix rows, long last, Lanes* panel, long depth, Lanes* tile)
    {
        var left = rows.Start;
        var (step, apart) = (rows.ColumnStep, rows.RowStep);
        var (row1, row2, row3) = (Math.Min(1, last) * apart, Math.Min(2, last) * apart, Math.Min(3, last) * apart);
        var (row4, row5) = (Math.Min(4, last) * apart, Math.Min(5, last) * apart);
        Lanes c00 = default, c01 = default, c02 = default, c03 = default;
        Lanes c10 = default, c11 = default, c12 = default, c13 = default;
        Lanes c20 = default, c21 = default, c22 = default, c23 = default;
        Lanes c30 = default, c31 = default, c32 = default, c33 = default;
        Lanes c40 = default, c41 = default, c42 = default, c43 = default;
        Lanes c50 = default, c51 = default, c52 = default, c53 = default;
        for (var end = panel + (depth * VectorsWide); panel < end; panel += VectorsWide, left += step)
        {
            var (b0, b1, b2, b3) = (panel[0], panel[1], panel[2], panel[3]);
            var a = Vector512.Create(left[0]);
            (c00, c01, c02, c03) = (Fma(a, b0, c00), Fma(a, b1, c01), Fma(a, b2, c02), Fma(a, b3, c03));
            a = Vector512.Create(left[row1]);
            (c10, c11, c12, c13) = (Fma(a, b0, c10), Fma(a, b1, c11), Fma(a, b2, c12), Fma(a, b3, c13));
            a = Vector512.Create(left[row2]);
            (c20, c21, c22, c23) = (Fma(a, b0, c20), Fma(a, b1, c21), Fma(a, b2, c22), Fma(a, b3, c23));
            a = Vector512.Create(left[row3]);
            (c30, c31, c32, c33) = (Fma(a, b0, c30), Fma(a, b1, c31), Fma(a, b2, c32), Fma(a, b3, c33));
            a = Vector512.Create(left[row4]);
            (c40, c41, c42, c43) = (Fma(a, b0, c40), Fma(a, b1, c41), Fma(a, b2, c42), Fma(a, b3, c43));
            a = Vector512.Create(left[row5]);
            (c50, c51, c52, c53) = (Fma(a, b0, c50), Fma(a, b1, c51), Fma(a, b2, c52), Fma(a, b3, c53));
        }

        (tile[0], tile[1], tile[2], tile[3]) = (c00, c01, c02, c03);
        (tile[4], tile[5], tile[6], tile[7]) = (c10, c11, c12, c13);
        (tile[8], tile[9], tile[10], tile[11]) = (c20, c21, c22, c23);
        (tile[12], tile[13], tile[14], tile[15]) = (c30, c31, c32, c33);
        (tile[16], tile[17], tile[18], tile[19]) = (c40, c41, c42, c43);
        (tile[20], tile[21], tile[22], tile[23]) = (c50, c51, c52, c53);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Fma(Lanes left, Lanes right, Lanes sum) => Avx512F.FusedMultiplyAdd(left, right, sum);

    private struct Job
    {
        public Matrix Left,
            Right;
        public float* Result,
            Bias,
            Scratch;
        public long Rows,
            Depth,
            Columns;
        public int Shares;
    }

    private readonly struct Matrix(float* start, long rowStep, long columnStep)
    {
        public readonly float* Start = start;
        public readonly long RowStep = rowStep,
            ColumnStep = columnStep;

        // The memory is the tensor's, or that of a copy in the current dispose scope.
        public static Matrix Of(Tensor values)
        {
            var transposed = !values.is_contiguous() && values.t().is_contiguous();
            var dense = transposed ? values.t() : values.contiguous();
            var start = FloatMemory.Of(dense[0]);
            return transposed ? new Matrix(start, 1, values.shape[0]) : new Matrix(start, values.shape[1], 1);
        }

        public Matrix At(long row, long column) => new(Start + (row * RowStep) + (column * ColumnStep), RowStep, ColumnStep);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void CopyTo(float* target, long rows, long columns)
        {
            // Sixteen columns at a time, so that a transposing copy reads and writes whole cache lines.
            for (long first = 0; ColumnStep != 1 && first < columns; first += Lanes.Count)
            {
                for (long row = 0, end = Math.Min(columns, first + Lanes.Count); row < rows; row++)
                {
                    for (var column = first; column < end; column++)
                    {
                        target[(row * columns) + column] = Start[(row * RowStep) + (column * ColumnStep)];
                    }
                }
            }

            for (long row = 0; ColumnStep == 1 && row < rows; row++)
            {
                new Span<float>(Start + (row * RowStep), (int)columns).CopyTo(
                    new Span<float>(target + (row * columns), (int)columns));
            }
        }
    }
}
