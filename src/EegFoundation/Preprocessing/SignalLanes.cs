using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using EegFoundation.Kernels;
using Half = System.Runtime.Intrinsics.Vector256<double>;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace EegFoundation.Preprocessing;

/// <summary>
/// Lays stretches of a float32 signal side by side in the lanes of float64 vectors, and back. A lane's stretch starts
/// <c>stride</c> samples after that of the lane before.
/// </summary>
internal static unsafe class SignalLanes
{
    public const int LaneCount = 8;

    // Samples move in square blocks of this many steps and lanes.
    private const int Side = 4;

    /// <summary>Fills <paramref name="steps"/> with the stretches, which may overlap, times <paramref name="gain"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Interleave(ReadOnlySpan<float> input, double gain, int stride, Span<Lanes> steps)
    {
        var inBlocks = Avx.IsSupported ? steps.Length / Side * Side : 0;
        fixed (float* source = input[..(((LaneCount - 1) * stride) + steps.Length)])
        fixed (Lanes* target = steps)
        {
            var gains = Vector256.Create(gain);
            for (nint step = 0; step < inBlocks; step += Side)
            {
                AskAhead(source + steps.Length + step, stride, step);
                Widen(source + step, stride, gains, (Half*)(target + step));
                Widen(source + (Side * stride) + step, stride, gains, (Half*)(target + step) + 1);
            }

            for (var step = inBlocks; step < steps.Length; step++)
            {
                for (var lane = 0; lane < LaneCount; lane++)
                {
                    ((double*)(target + step))[lane] = source[(lane * stride) + step] * gain;
                }
            }
        }
    }

    /// <summary>Writes each lane to its stretch of <paramref name="output"/>, whose end may cut the last ones short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Deinterleave(ReadOnlySpan<Lanes> steps, int stride, Span<float> output)
    {
        var inAllLanes = Math.Clamp(output.Length - ((LaneCount - 1) * stride), 0, steps.Length);
        var inBlocks = Avx.IsSupported ? inAllLanes / Side * Side : 0;
        fixed (Lanes* source = steps)
        fixed (float* target = output)
        {
            for (nint step = 0; step < inBlocks; step += Side)
            {
                AskAhead(target - steps.Length + step, stride, step); // this pass runs backwards
                Narrow((Half*)(source + step), target + step, stride);
                Narrow((Half*)(source + step) + 1, target + (Side * stride) + step, stride);
            }

            for (var step = inBlocks; step < steps.Length; step++)
            {
                for (var lane = 0; lane < LaneCount && (lane * stride) + step < output.Length; lane++)
                {
                    output[(lane * stride) + step] = (float)((double*)(source + step))[lane];
                }
            }
        }
    }

    // The samples of the next call. A cache line holds four blocks of a lane, so the lanes take turns, two at a time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AskAhead(float* firstLane, nint stride, nint step)
    {
        var lane = (step >> 1) & (LaneCount - 1);
        CacheLines.Prefetch(firstLane + (lane * stride));
        CacheLines.Prefetch(firstLane + ((lane + 1) * stride));
    }

    // Four samples of four stretches, into one half of four steps.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Widen(float* from, nint stride, Half gains, Half* to)
    {
        Vector128<float> a = Sse.LoadVector128(from), b = Sse.LoadVector128(from + stride);
        Vector128<float> c = Sse.LoadVector128(from + (2 * stride)), d = Sse.LoadVector128(from + (3 * stride));
        Transpose(ref a, ref b, ref c, ref d);
        to[0] = Avx.ConvertToVector256Double(a) * gains;
        to[2] = Avx.ConvertToVector256Double(b) * gains;
        to[4] = Avx.ConvertToVector256Double(c) * gains;
        to[6] = Avx.ConvertToVector256Double(d) * gains;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Narrow(Half* from, float* to, nint stride)
    {
        Vector128<float> a = Avx.ConvertToVector128Single(from[0]), b = Avx.ConvertToVector128Single(from[2]);
        Vector128<float> c = Avx.ConvertToVector128Single(from[4]), d = Avx.ConvertToVector128Single(from[6]);
        Transpose(ref a, ref b, ref c, ref d);
        a.Store(to);
        b.Store(to + stride);
        c.Store(to + (2 * stride));
        d.Store(to + (3 * stride));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transpose(ref Vector128<float> a, ref Vector128<float> b, ref Vector128<float> c, ref Vector128<float> d)
    {
        Vector128<float> lowAc = Sse.UnpackLow(a, c), lowBd = Sse.UnpackLow(b, d);
        Vector128<float> highAc = Sse.UnpackHigh(a, c), highBd = Sse.UnpackHigh(b, d);
        (a, b) = (Sse.UnpackLow(lowAc, lowBd), Sse.UnpackHigh(lowAc, lowBd));
        (c, d) = (Sse.UnpackLow(highAc, highBd), Sse.UnpackHigh(highAc, highBd));
    }
}
