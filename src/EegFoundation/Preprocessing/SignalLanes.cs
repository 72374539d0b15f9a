using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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

    /// <summary>The most steps of one call. So many stay in the fastest cache.</summary>
    public const int MostSteps = 128;

    /// <summary>Fills <paramref name="steps"/> with the stretches, which may overlap, times <paramref name="gain"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization), SkipLocalsInit]
    public static void Interleave(ReadOnlySpan<float> input, double gain, int stride, Span<Lanes> steps)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(steps.Length, MostSteps);
        var transposed = stackalloc Vector256<float>[MostSteps];
        fixed (float* source = input[..(((LaneCount - 1) * stride) + steps.Length)])
        fixed (Lanes* target = steps)
        {
            Transposition.Copy(source, stride, (float*)transposed, LaneCount, LaneCount, steps.Length);
            var halves = (Half*)target;
            var gains = Vector256.Create(gain);
            for (nint i = 0; i < steps.Length; i++)
            {
                halves[2 * i] = Vector256.WidenLower(transposed[i]) * gains;
                halves[(2 * i) + 1] = Vector256.WidenUpper(transposed[i]) * gains;

                // The lanes take turns at asking for the samples of the next call.
                CacheLines.Prefetch(source + ((i & (LaneCount - 1)) * stride) + steps.Length + i);
            }
        }
    }

    /// <summary>Writes each lane to its stretch of <paramref name="output"/>, whose end may cut the last ones short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization), SkipLocalsInit]
    public static void Deinterleave(ReadOnlySpan<Lanes> steps, int stride, Span<float> output)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(steps.Length, MostSteps);
        var narrowed = stackalloc Vector256<float>[MostSteps];
        var inAllLanes = Math.Clamp(output.Length - ((LaneCount - 1) * stride), 0, steps.Length);
        fixed (Lanes* source = steps)
        fixed (float* target = output)
        {
            var halves = (Half*)source;
            for (nint i = 0; i < steps.Length; i++)
            {
                narrowed[i] = Vector256.Narrow(halves[2 * i], halves[(2 * i) + 1]);
                CacheLines.Prefetch(target + ((i & (LaneCount - 1)) * stride) - steps.Length + i); // this pass runs backwards
            }

            Transposition.Copy((float*)narrowed, LaneCount, target, stride, inAllLanes, LaneCount);
        }

        for (var step = inAllLanes; step < steps.Length; step++)
        {
            for (var lane = 0; lane < LaneCount && (lane * stride) + step < output.Length; lane++)
            {
                output[(lane * stride) + step] = narrowed[step][lane];
            }
        }
    }
}
