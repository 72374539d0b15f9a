using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using EegFoundation.Kernels;
using Half = System.Runtime.Intrinsics.Vector256<double>;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace EegFoundation.Preprocessing;

/// <summary>
/// The sums of <see cref="BiquadStage.Next"/> for registers of four lanes. Each step of a stage waits for the one before, so two
/// or three stages run together, with their states in registers.
/// </summary>
internal static unsafe class NarrowBiquads
{
    // The first two are the common ones, and save products.
    private enum Numerator
    {
        BandPass, // 1, 0, -1
        Symmetric, // 1, B1, 1
        Other,
    }

    /// <summary>Takes <paramref name="count"/> steps from <paramref name="first"/> on through all the stages, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(Span<BiquadStage> stages, Lanes* first, nint direction, int count)
    {
        while (!stages.IsEmpty)
        {
            var group = stages[..(stages.Length > 3 ? 2 : stages.Length)];
            RunGroup(group, first, direction, count);
            stages = stages[group.Length..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining), SkipLocalsInit]
    private static void RunGroup(Span<BiquadStage> group, Lanes* at, nint direction, int count)
    {
        var room = stackalloc Coefficients[4];
        var sections = (Coefficients*)CacheLines.Align(room);
        var (isBandPass, isSymmetric) = (true, true);
        for (var i = 0; i < group.Length; i++)
        {
            sections[i] = new Coefficients(group[i]);
            isBandPass &= group[i] is { B1: 0, B2: -1 };
            isSymmetric &= group[i].B2 == 1;
        }

        // Constant arguments give each case its own code.
        switch (group.Length)
        {
            case 2 when isBandPass: Steps(group, sections, at, direction, count, 2, Numerator.BandPass); break;
            case 2 when isSymmetric: Steps(group, sections, at, direction, count, 2, Numerator.Symmetric); break;
            case 3 when isSymmetric: Steps(group, sections, at, direction, count, 3, Numerator.Symmetric); break;
            case 1: Steps(group, sections, at, direction, count, 1, Numerator.Other); break;
            case 2: Steps(group, sections, at, direction, count, 2, Numerator.Other); break;
            default: Steps(group, sections, at, direction, count, 3, Numerator.Other); break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Steps(
        Span<BiquadStage> group, Coefficients* sections, Lanes* at, nint direction, int count, int stages, Numerator numerator)
    {
        var one = new State(group[0]);
        var two = stages > 1 ? new State(group[1]) : default;
        var three = stages > 2 ? new State(group[2]) : default;
        var ahead = count * direction;
        for (var end = at + ahead; at != end; at += direction)
        {
            CacheLines.Prefetch(at + ahead); // the steps of the next call
            var halves = (Half*)at;
            var low = sections[0].Next(halves[0], ref one.Low1, ref one.Low2, numerator);
            low = stages > 1 ? sections[1].Next(low, ref two.Low1, ref two.Low2, numerator) : low;
            halves[0] = stages > 2 ? sections[2].Next(low, ref three.Low1, ref three.Low2, numerator) : low;
            var high = sections[0].Next(halves[1], ref one.High1, ref one.High2, numerator);
            high = stages > 1 ? sections[1].Next(high, ref two.High1, ref two.High2, numerator) : high;
            halves[1] = stages > 2 ? sections[2].Next(high, ref three.High1, ref three.High2, numerator) : high;
        }

        one.SaveTo(ref group[0]);
        if (stages > 1)
        {
            two.SaveTo(ref group[1]);
        }

        if (stages > 2)
        {
            three.SaveTo(ref group[2]);
        }
    }

    /// <summary>A stage's two delays, for the lower and the upper lanes.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct State(in BiquadStage stage)
    {
        public Half Low1 = stage.Delay1.GetLower(), Low2 = stage.Delay2.GetLower();
        public Half High1 = stage.Delay1.GetUpper(), High2 = stage.Delay2.GetUpper();

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void SaveTo(ref BiquadStage target)
        {
            target.Delay1 = Vector512.Create(Low1, High1);
            target.Delay2 = Vector512.Create(Low2, High2);
        }
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Coefficients(in BiquadStage stage)
    {
        private readonly Half b1 = Vector256.Create(stage.B1), b2 = Vector256.Create(stage.B2);
        private readonly Half minusA1 = Vector256.Create(stage.MinusA1), minusA2 = Vector256.Create(stage.MinusA2);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Half Next(Half input, ref Half delay1, ref Half delay2, Numerator numerator)
        {
            var output = input + delay1;
            if (numerator == Numerator.BandPass)
            {
                delay1 = Vector256.MultiplyAddEstimate(output, minusA1, delay2);
                delay2 = Fma.IsSupported
                    ? Fma.MultiplySubtract(output, minusA2, input)
                    : Vector256.MultiplyAddEstimate(output, minusA2, -input);
                return output;
            }

            delay1 = Vector256.MultiplyAddEstimate(output, minusA1, Vector256.MultiplyAddEstimate(input, b1, delay2));
            delay2 = Vector256.MultiplyAddEstimate(output, minusA2, numerator == Numerator.Symmetric ? input : input * b2);
            return output;
        }
    }
}
