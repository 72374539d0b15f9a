using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using EegFoundation.Kernels;
using Half = System.Runtime.Intrinsics.Vector256<double>;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace EegFoundation.Preprocessing;

/// <summary>
/// One pass of a filter's second-order sections over eight signals at once, one in each lane of a vector. The filter's gain is
/// left to the caller.
/// </summary>
internal static unsafe class BiquadCascade
{
    /// <summary>Filters <paramref name="steps"/> in place, from the steady state of the first step that it meets.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(SosFilter filter, Span<Lanes> steps, bool backwards)
    {
        var (index, direction) = backwards ? (steps.Length - 1, -1) : (0, 1);
        var level = steps[index];
        using var pinned = new Stage[filter.Sections.Count + 1].AsMemory().Pin();
        var stages = CacheLines.Align<Stage>(pinned, filter.Sections.Count);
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
                (stored.Delay1, stored.Delay2) = (stage.Delay1, stage.Delay2);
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

    /// <summary>
    /// A unit section in transposed direct form II, starting as if its input had always been <paramref name="level"/>.
    /// </summary>
    private struct Stage(Biquad section, Lanes level)
    {
        public Lanes Delay1 = level * (section.DcGain - section.B0);
        public Lanes Delay2 = level * (section.B2 - section.A2 * section.DcGain);
        private readonly double b1 = section.B1, b2 = section.B2, minusA1 = -section.A1, minusA2 = -section.A2;
        private readonly HalfSection halves = new(section);

        public bool IsSymmetric { get; } = section.B2 == 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Next(Lanes input)
        {
            var output = input + Delay1;
            Delay1 = Vector512.MultiplyAddEstimate(
                output, Vector512.Create(minusA1), Vector512.MultiplyAddEstimate(input, Vector512.Create(b1), Delay2));
            Delay2 = Vector512.MultiplyAddEstimate(output, Vector512.Create(minusA2), input * b2);
            return output;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void NextTwo(ref Half firstLow, ref Half firstHigh, ref Half secondLow, ref Half secondHigh, bool isSymmetric)
        {
            ref var delay1 = ref Unsafe.As<Lanes, Half>(ref Delay1);
            ref var delay2 = ref Unsafe.As<Lanes, Half>(ref Delay2);
            Half low1 = delay1, high1 = Unsafe.Add(ref delay1, 1), low2 = delay2, high2 = Unsafe.Add(ref delay2, 1);
            firstLow = halves.Next(firstLow, ref low1, ref low2, isSymmetric);
            firstHigh = halves.Next(firstHigh, ref high1, ref high2, isSymmetric);
            secondLow = halves.Next(secondLow, ref low1, ref low2, isSymmetric);
            secondHigh = halves.Next(secondHigh, ref high1, ref high2, isSymmetric);
            (delay1, delay2) = (low1, low2);
            Unsafe.Add(ref delay1, 1) = high1;
            Unsafe.Add(ref delay2, 1) = high2;
        }
    }

    private readonly struct HalfSection(Biquad section)
    {
        private readonly Half b1 = Vector256.Create(section.B1), b2 = Vector256.Create(section.B2);
        private readonly Half minusA1 = Vector256.Create(-section.A1), minusA2 = Vector256.Create(-section.A2);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Half Next(Half input, ref Half delay1, ref Half delay2, bool isSymmetric)
        {
            var output = input + delay1;
            delay1 = Vector256.MultiplyAddEstimate(output, minusA1, Vector256.MultiplyAddEstimate(input, b1, delay2));
            delay2 = Vector256.MultiplyAddEstimate(output, minusA2, isSymmetric ? input : input * b2);
            return output;
        }
    }
}
