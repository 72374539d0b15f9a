using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EegFoundation.Preprocessing;

/// <summary>
/// A <see cref="Resampler"/>'s weights for a ratio of small integers, laid out so that each input is multiplied into a vector of
/// neighbouring outputs. That needs no sum across lanes, and eight periods share each load of the weights.
/// </summary>
internal sealed class PeriodicKernel
{
    private const int PeriodsAtOnce = 8;
    private readonly int lead,
        periodInputs,
        periodOutputs,
        reach;
    private readonly (int Start, Vector<float>[] Weights)[] groups;

    public PeriodicKernel(Resampler resampler)
    {
        var (lanes, phases, step) = (Vector<float>.Count, resampler.Phases, (int)resampler.Step);
        (lead, periodInputs, periodOutputs) = (resampler.Lead, lanes * step, lanes * phases);
        groups = new (int, Vector<float>[])[phases];
        for (var group = 0; group < phases; group++)
        {
            int Start(int lane) => ((group * lanes) + lane) * step / phases;
            var weights = new float[(Start(lanes - 1) - Start(0) + resampler.Taps) * lanes];
            for (var lane = 0; lane < lanes; lane++)
            {
                var own = resampler.Weights.AsSpan(((group * lanes) + lane) * step % phases * resampler.Taps, resampler.Taps);
                for (var tap = 0; tap < own.Length; tap++)
                {
                    weights[((Start(lane) - Start(0) + tap) * lanes) + lane] = own[tap];
                }
            }

            groups[group] = (Start(0), MemoryMarshal.Cast<float, Vector<float>>(weights).ToArray());
        }

        reach = groups.Max(group => group.Start + group.Weights.Length);
    }

    /// <inheritdoc cref="Resampler.Apply"/>
    public void Apply(SampleReader read, long first, Span<float> destination)
    {
        var (period, skipped) = Math.DivRem(first, periodOutputs);
        var passes = (int)((skipped + destination.Length - 1) / (PeriodsAtOnce * periodOutputs)) + 1;
        var length = (((passes * PeriodsAtOnce) - 1) * periodInputs) + reach;
        var input = ArrayPool<float>.Shared.Rent(length);
        var output = ArrayPool<float>.Shared.Rent(passes * PeriodsAtOnce * periodOutputs);
        read((period * periodInputs) - lead, input.AsSpan(0, length));
        for (var pass = 0; pass < passes; pass++)
        {
            Pass(input.AsSpan(pass * PeriodsAtOnce * periodInputs), output.AsSpan(pass * PeriodsAtOnce * periodOutputs));
        }

        output.AsSpan((int)skipped, destination.Length).CopyTo(destination);
        ArrayPool<float>.Shared.Return(input);
        ArrayPool<float>.Shared.Return(output);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass(ReadOnlySpan<float> input, Span<float> output)
    {
        var (target, stride) = (0, (nint)periodInputs);
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(output);
        foreach (var (start, weights) in groups)
        {
            // The slice checks the bounds once, for all the loads below.
            ref var sample = ref MemoryMarshal.GetReference(
                input.Slice(start, ((PeriodsAtOnce - 1) * periodInputs) + weights.Length));
            Vector<float> a = default,
                b = default,
                c = default,
                d = default,
                e = default,
                f = default,
                g = default,
                h = default;
            foreach (var weight in weights)
            {
                a = Vector.MultiplyAddEstimate(new Vector<float>(sample), weight, a);
                b = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref sample, stride)), weight, b);
                c = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref sample, 2 * stride)), weight, c);
                d = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref sample, 3 * stride)), weight, d);
                e = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref sample, 4 * stride)), weight, e);
                f = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref sample, 5 * stride)), weight, f);
                g = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref sample, 6 * stride)), weight, g);
                h = Vector.MultiplyAddEstimate(new Vector<float>(Unsafe.Add(ref sample, 7 * stride)), weight, h);
                sample = ref Unsafe.Add(ref sample, 1);
            }

            var (at, apart) = (target++, groups.Length);
            (vectors[at], vectors[at + apart], vectors[at + (2 * apart)], vectors[at + (3 * apart)]) = (a, b, c, d);
            at += 4 * apart;
            (vectors[at], vectors[at + apart], vectors[at + (2 * apart)], vectors[at + (3 * apart)]) = (e, f, g, h);
        }
    }
}
