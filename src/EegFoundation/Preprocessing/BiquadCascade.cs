using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Half = System.Runtime.Intrinsics.Vector256<double>;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace EegFoundation.Preprocessing;

/// <summary>
/// One pass of a filter's second-order sections over eight signals at once, one in each lane of a vector. The filter's gain is
/// left to the caller.
/// </summary>
internal sealed unsafe class BiquadCascade
{
    // Its zeros cancel its poles exactly.
    private static readonly Biquad PassThrough = new(1, 0, 1, 0, 1);
    private readonly Stage[] stages;

    /// <summary>Starts as if the input had always been <paramref name="level"/>.</summary>
    public BiquadCascade(SosFilter filter, Lanes level)
    {
        var needsPartner = !Vector512.IsHardwareAccelerated && filter.UnitSections.Count % 2 == 1;
        var sections = needsPartner ? [.. filter.UnitSections, PassThrough] : filter.UnitSections;
        stages = new Stage[sections.Count];
        for (var i = 0; i < stages.Length; i++)
        {
            stages[i] = new Stage(sections[i], level);
            level *= sections[i].DcGain;
        }
    }

    // The first two are the common ones, and save products.
    private enum Numerator
    {
        BandPass, // 1, 0, -1
        Symmetric, // 1, B1, 1
        Other,
    }

    /// <summary>Filters <paramref name="steps"/> in place, going on from the steps of the call before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Span<Lanes> steps, bool backwards)
    {
        var (first, direction) = backwards ? (steps.Length - 1, -1) : (0, 1);
        fixed (Lanes* start = steps)
        {
            if (Vector512.IsHardwareAccelerated)
            {
                RunWhole(start + first, direction, steps.Length);
                return;
            }

            for (var i = 0; i < stages.Length; i += 2)
            {
                RunPairInHalves(ref stages[i], ref stages[i + 1], start + first, direction, steps.Length);
            }
        }
    }

    // Four steps at a time, so that a stage's coefficients and state are loaded once for all four.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunWhole(Lanes* at, nint direction, int count)
    {
        for (; count >= 4; count -= 4, at += 4 * direction)
        {
            var (a, b, c, d) = (at[0], at[direction], at[2 * direction], at[3 * direction]);
            foreach (ref var stored in stages.AsSpan())
            {
                var stage = stored;
                (a, b, c, d) = (stage.Next(a), stage.Next(b), stage.Next(c), stage.Next(d));
                (stored.Delay1, stored.Delay2) = (stage.Delay1, stage.Delay2);
            }

            (at[0], at[direction], at[2 * direction], at[3 * direction]) = (a, b, c, d);
        }

        for (; count > 0; count--, at += direction)
        {
            foreach (ref var stage in stages.AsSpan())
            {
                *at = stage.Next(*at);
            }
        }
    }

    // The same sums for registers of half the width. Two stages' states fit in them, and give four recursions that overlap.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void RunPairInHalves(ref Stage one, ref Stage two, Lanes* at, nint direction, int count)
    {
        // As a constant, the numerator gives each case its own code.
        switch (one.Numerator == two.Numerator ? one.Numerator : Numerator.Other)
        {
            case Numerator.BandPass: RunPair(ref one, ref two, at, direction, count, Numerator.BandPass); break;
            case Numerator.Symmetric: RunPair(ref one, ref two, at, direction, count, Numerator.Symmetric); break;
            default: RunPair(ref one, ref two, at, direction, count, Numerator.Other); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RunPair(ref Stage one, ref Stage two, Lanes* at, nint direction, int count, Numerator numerator)
    {
        Half oneLow1 = one.Delay1.GetLower(), oneLow2 = one.Delay2.GetLower();
        Half oneHigh1 = one.Delay1.GetUpper(), oneHigh2 = one.Delay2.GetUpper();
        Half twoLow1 = two.Delay1.GetLower(), twoLow2 = two.Delay2.GetLower();
        Half twoHigh1 = two.Delay1.GetUpper(), twoHigh2 = two.Delay2.GetUpper();
        for (var end = at + (count * direction); at != end; at += direction)
        {
            var halves = (Half*)at;
            var low = one.Next(halves[0], ref oneLow1, ref oneLow2, numerator);
            var high = one.Next(halves[1], ref oneHigh1, ref oneHigh2, numerator);
            halves[0] = two.Next(low, ref twoLow1, ref twoLow2, numerator);
            halves[1] = two.Next(high, ref twoHigh1, ref twoHigh2, numerator);
        }

        (one.Delay1, one.Delay2) = (Vector512.Create(oneLow1, oneHigh1), Vector512.Create(oneLow2, oneHigh2));
        (two.Delay1, two.Delay2) = (Vector512.Create(twoLow1, twoHigh1), Vector512.Create(twoLow2, twoHigh2));
    }

    /// <summary>
    /// A unit section in transposed direct form II, starting as if its input had always been <paramref name="level"/>.
    /// </summary>
    private struct Stage(Biquad section, Lanes level)
    {
        public Lanes Delay1 = level * (section.DcGain - section.B0);
        public Lanes Delay2 = level * (section.B2 - section.A2 * section.DcGain);
        private readonly double b1 = section.B1, b2 = section.B2, minusA1 = -section.A1, minusA2 = -section.A2;

        public Numerator Numerator { get; } = section switch
        {
            { B1: 0, B2: -1 } => Numerator.BandPass,
            { B2: 1 } => Numerator.Symmetric,
            _ => Numerator.Other,
        };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Next(Lanes input)
        {
            var output = input + Delay1;
            Delay1 = Vector512.MultiplyAddEstimate(
                output, Vector512.Create(minusA1), Vector512.MultiplyAddEstimate(input, Vector512.Create(b1), Delay2));
            Delay2 = Vector512.MultiplyAddEstimate(output, Vector512.Create(minusA2), input * b2);
            return output;
        }

        /// <summary>For half of the lanes, whose state the caller holds.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly Half Next(Half input, ref Half delay1, ref Half delay2, Numerator numerator)
        {
            var output = input + delay1;
            if (numerator == Numerator.BandPass)
            {
                delay1 = Vector256.MultiplyAddEstimate(output, Vector256.Create(minusA1), delay2);
                delay2 = Vector256.MultiplyAddEstimate(output, Vector256.Create(minusA2), -input);
                return output;
            }

            delay1 = Vector256.MultiplyAddEstimate(
                output, Vector256.Create(minusA1), Vector256.MultiplyAddEstimate(input, Vector256.Create(b1), delay2));
            delay2 = Vector256.MultiplyAddEstimate(
                output, Vector256.Create(minusA2), numerator == Numerator.Symmetric ? input : input * b2);
            return output;
        }
    }
}
