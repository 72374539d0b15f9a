using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using EegFoundation.Kernels;
using EegFoundation.Runtime;
using Half = System.Runtime.Intrinsics.Vector256<double>;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace EegFoundation.Preprocessing;

/// <summary>Fills <paramref name="destination"/> with a signal's samples from index <paramref name="first"/> on.</summary>
internal delegate void SampleReader(long first, Span<float> destination);

/// <summary>
/// Any part of what SciPy's <c>sosfiltfilt</c> gives for a signal. A recursive filter cannot be vectorised along time, so
/// the part is cut into eight stretches, one a vector lane, each with a margin in which the filter settles.
/// </summary>
internal static unsafe class ZeroPhaseFilter
{
    private const int LaneCount = 8, StepsAtOnce = 128;

    /// <summary>A length of part for which the margins cost little and the work still fits in the cache.</summary>
    public static int BlockLength(SosFilter filter) => LaneCount * Math.Clamp(filter.SettlingSamples, 1 << 15, 1 << 20);

    /// <summary>
    /// Filters a signal of <paramref name="length"/> samples and gives the result from <paramref name="first"/> on.
    /// </summary>
    public static void Apply(SosFilter filter, SampleReader read, long length, long first, Span<float> destination)
    {
        if (filter.Sections.Count == 0)
        {
            read(first, destination);
            return;
        }

        var padding = filter.Padding(length);
        var margin = (int)Math.Min(filter.SettlingSamples, length + padding);
        var stride = (destination.Length + LaneCount - 1) / LaneCount;
        var inputBuffer = ArrayPool<float>.Shared.Rent(LaneCount * stride + 2 * margin);
        var stepBuffer = ArrayPool<Lanes>.Shared.Rent(stride + 2 * margin + 1);
        using var pinned = stepBuffer.AsMemory().Pin();
        var input = inputBuffer.AsSpan(0, LaneCount * stride + 2 * margin);
        var steps = OnCacheLines<Lanes>(pinned, stride + 2 * margin);

        ReadExtended(read, length, padding, first - margin, input);
        Interleave(input, filter.Gain * filter.Gain, stride, steps);
        Run(filter, steps, backwards: false);
        HoldFrom(length + padding - 1 - (first - margin), stride, steps);
        Run(filter, steps[margin..], backwards: true);
        Deinterleave(steps.Slice(margin, stride), input);
        input[..destination.Length].CopyTo(destination);

        ArrayPool<Lanes>.Shared.Return(stepBuffer);
        ArrayPool<float>.Shared.Return(inputBuffer);
    }

    // A vector across two cache lines is slow to store and load again. The memory must have one element to spare.
    private static Span<T> OnCacheLines<T>(MemoryHandle pinned, int count)
        where T : unmanaged => new((void*)(((nint)pinned.Pointer + 63) & ~63), count);

    // Past its ends the signal is mirrored through the end point, then held: holding equals SciPy's steady initial state.
    private static void ReadExtended(SampleReader read, long length, int padding, long first, Span<float> destination)
    {
        var before = (int)Math.Max(0, -first);
        var end = (int)Math.Min(destination.Length, length - first);
        read(first + before, destination[before..end]);
        for (var distance = 1; distance <= before; distance++)
        {
            destination[before - distance] = 2 * destination[before] - destination[before + Math.Min(distance, padding)];
        }

        for (var distance = 1; distance <= destination.Length - end; distance++)
        {
            destination[end - 1 + distance] = 2 * destination[end - 1] - destination[end - 1 - Math.Min(distance, padding)];
        }
    }

    // The backward pass must start from the steady state of the forward pass's last value.
    private static void HoldFrom(long last, int stride, Span<Lanes> steps)
    {
        var values = MemoryMarshal.Cast<Lanes, double>(steps);
        for (var lane = 0; lane < LaneCount && last >= 0; lane++, last -= stride)
        {
            for (var step = last + 1; step < steps.Length; step++)
            {
                values[(int)step * LaneCount + lane] = values[(int)last * LaneCount + lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Run(SosFilter filter, Span<Lanes> steps, bool backwards)
    {
        var (index, direction) = backwards ? (steps.Length - 1, -1) : (0, 1);
        var level = steps[index];
        using var pinned = new Stage[filter.Sections.Count + 1].AsMemory().Pin();
        var stages = OnCacheLines<Stage>(pinned, filter.Sections.Count);
        for (var i = 0; i < stages.Length; i++)
        {
            stages[i] = new Stage(filter.UnitSections[i], level);
            level *= filter.UnitSections[i].DcGain;
        }

        // Four steps at a time, so that a stage's coefficients and state are loaded once for all four.
        var remaining = steps.Length;
        if (!Vector512.IsHardwareAccelerated)
        {
            RunInHalves(stages, steps, index, direction, remaining / 2);
            (index, remaining) = (index + (remaining / 2 * 2 * direction), remaining % 2);
        }

        for (; remaining >= 4; remaining -= 4, index += 4 * direction)
        {
            var (a, b, c, d) =
                (steps[index], steps[index + direction], steps[index + 2 * direction], steps[index + 3 * direction]);
            foreach (ref var stored in stages)
            {
                var stage = stored;
                (a, b, c, d) = (stage.Next(a), stage.Next(b), stage.Next(c), stage.Next(d));
                (stored.Near, stored.Far) = (stage.Near, stage.Far);
            }

            (steps[index], steps[index + direction], steps[index + 2 * direction], steps[index + 3 * direction]) = (a, b, c, d);
        }

        for (; remaining > 0; remaining--, index += direction)
        {
            foreach (ref var stage in stages)
            {
                steps[index] = stage.Next(steps[index]);
            }
        }
    }

    // The same sums for registers of half the width, in which the runtime's stand-in for whole vectors is slow.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RunInHalves(Span<Stage> stages, Span<Lanes> steps, int index, int direction, int rounds)
    {
        fixed (Lanes* start = steps)
        {
            nint apart = 2 * direction;
            for (var at = (Half*)(start + index); rounds > 0; rounds--, at += 2 * apart)
            {
                Half firstLow = at[0], firstHigh = at[1], secondLow = at[apart], secondHigh = at[apart + 1];
                foreach (ref var stage in stages)
                {
                    // As a constant, the flag gives each case its own code.
                    if (stage.IsSymmetric)
                    {
                        stage.NextTwo(ref firstLow, ref firstHigh, ref secondLow, ref secondHigh, isSymmetric: true);
                    }
                    else
                    {
                        stage.NextTwo(ref firstLow, ref firstHigh, ref secondLow, ref secondHigh, isSymmetric: false);
                    }
                }

                (at[0], at[1], at[apart], at[apart + 1]) = (firstLow, firstHigh, secondLow, secondHigh);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Interleave(ReadOnlySpan<float> input, double gain, int stride, Span<Lanes> steps)
    {
        var turned = stackalloc Vector256<float>[StepsAtOnce];
        var halves = MemoryMarshal.Cast<Lanes, Half>(steps);
        fixed (float* source = input[..(((LaneCount - 1) * stride) + steps.Length)])
        {
            for (var done = 0; done < steps.Length; done += StepsAtOnce)
            {
                var count = Math.Min(StepsAtOnce, steps.Length - done);
                Transposition.Copy(source + done, stride, (float*)turned, LaneCount, LaneCount, count);
                for (var i = 0; i < count; i++)
                {
                    halves[2 * (done + i)] = Vector256.WidenLower(turned[i]) * gain;
                    halves[(2 * (done + i)) + 1] = Vector256.WidenUpper(turned[i]) * gain;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deinterleave(ReadOnlySpan<Lanes> steps, Span<float> output)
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

    /// <summary>
    /// A unit section in transposed direct form II, starting as if its input had always been <paramref name="level"/>.
    /// </summary>
    private struct Stage(Biquad section, Lanes level)
    {
        public Lanes Near = level * (section.DcGain - section.B0);
        public Lanes Far = level * (section.B2 - section.A2 * section.DcGain);
        private readonly double b1 = section.B1, b2 = section.B2, minusA1 = -section.A1, minusA2 = -section.A2;
        private readonly HalfSection halves = new(section);

        public bool IsSymmetric { get; } = section.B2 == 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Next(Lanes input)
        {
            var output = input + Near;
            Near = Vector512.MultiplyAddEstimate(
                output, Vector512.Create(minusA1), Vector512.MultiplyAddEstimate(input, Vector512.Create(b1), Far));
            Far = Vector512.MultiplyAddEstimate(output, Vector512.Create(minusA2), input * b2);
            return output;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void NextTwo(ref Half firstLow, ref Half firstHigh, ref Half secondLow, ref Half secondHigh, bool isSymmetric)
        {
            ref var near = ref Unsafe.As<Lanes, Half>(ref Near);
            ref var far = ref Unsafe.As<Lanes, Half>(ref Far);
            Half nearLow = near, nearHigh = Unsafe.Add(ref near, 1), farLow = far, farHigh = Unsafe.Add(ref far, 1);
            firstLow = halves.Next(firstLow, ref nearLow, ref farLow, isSymmetric);
            firstHigh = halves.Next(firstHigh, ref nearHigh, ref farHigh, isSymmetric);
            secondLow = halves.Next(secondLow, ref nearLow, ref farLow, isSymmetric);
            secondHigh = halves.Next(secondHigh, ref nearHigh, ref farHigh, isSymmetric);
            (near, far) = (nearLow, farLow);
            Unsafe.Add(ref near, 1) = nearHigh;
            Unsafe.Add(ref far, 1) = farHigh;
        }
    }

    private readonly struct HalfSection(Biquad section)
    {
        private readonly Half b1 = Vector256.Create(section.B1), b2 = Vector256.Create(section.B2);
        private readonly Half minusA1 = Vector256.Create(-section.A1), minusA2 = Vector256.Create(-section.A2);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Half Next(Half input, ref Half near, ref Half far, bool isSymmetric)
        {
            var output = input + near;
            near = Vector256.MultiplyAddEstimate(output, minusA1, Vector256.MultiplyAddEstimate(input, b1, far));
            far = Vector256.MultiplyAddEstimate(output, minusA2, isSymmetric ? input : input * b2);
            return output;
        }
    }
}
