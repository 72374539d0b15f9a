using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EegFoundation.Kernels;
using Half = System.Runtime.Intrinsics.Vector256<double>;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace EegFoundation.Preprocessing;

/// <summary>Lays stretches of a float32 signal side by side in the lanes of float64 vectors, and back.</summary>
internal static unsafe class SignalLanes
{
    public const int LaneCount = 8;
    private const int StepsAtOnce = 128;

    /// <summary>
    /// Puts the stretch of <paramref name="input"/> that starts at lane · <paramref name="stride"/> into each lane, times
    /// <paramref name="gain"/>. Stretches may overlap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Interleave(ReadOnlySpan<float> input, double gain, int stride, Span<Lanes> steps)
    {
        var transposed = stackalloc Vector256<float>[StepsAtOnce];
        var halves = MemoryMarshal.Cast<Lanes, Half>(steps);
        fixed (float* source = input[..(((LaneCount - 1) * stride) + steps.Length)])
        {
            for (var done = 0; done < steps.Length; done += StepsAtOnce)
            {
                var count = Math.Min(StepsAtOnce, steps.Length - done);
                Transposition.Copy(source + done, stride, (float*)transposed, LaneCount, LaneCount, count);
                for (var i = 0; i < count; i++)
                {
                    halves[2 * (done + i)] = Vector256.WidenLower(transposed[i]) * gain;
                    halves[(2 * (done + i)) + 1] = Vector256.WidenUpper(transposed[i]) * gain;
                }
            }
        }
    }

    /// <summary>Writes the lanes one after another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Deinterleave(ReadOnlySpan<Lanes> steps, Span<float> output)
    {
        var narrowed = stackalloc Vector256<float>[StepsAtOnce];
        var halves = MemoryMarshal.Cast<Lanes, Half>(steps);
        fixed (float* target = output[..(LaneCount * steps.Length)])
        {
            for (var done = 0; done < steps.Length; done += StepsAtOnce)
            {
                var count = Math.Min(StepsAtOnce, steps.Length - done);
                for (var i = 0; i < count; i++)
                {
                    narrowed[i] = Vector256.Narrow(halves[2 * (done + i)], halves[(2 * (done + i)) + 1]);
                }

                Transposition.Copy((float*)narrowed, LaneCount, target + done, steps.Length, count, LaneCount);
            }
        }
    }
}
