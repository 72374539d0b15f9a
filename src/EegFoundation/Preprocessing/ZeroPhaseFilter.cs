using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace EegFoundation.Preprocessing;

/// <summary>Fills <paramref name="destination"/> with a signal's samples from index <paramref name="first"/> on.</summary>
internal delegate void SampleReader(long first, Span<float> destination);

/// <summary>
/// Any part of what SciPy's <c>sosfiltfilt</c> gives for a signal. A recursive filter cannot be vectorised along time, so
/// the part is cut into eight stretches, one a vector lane, each with a margin in which the filter settles.
/// </summary>
internal static class ZeroPhaseFilter
{
    private const int LaneCount = 8;

    /// <summary>A length of part for which the margins cost little and the work still fits in the cache.</summary>
    public static int BlockLength(SosFilter filter) => LaneCount * Math.Clamp(filter.SettlingSamples, 1 << 14, 1 << 20);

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
        var stepBuffer = ArrayPool<Lanes>.Shared.Rent(stride + 2 * margin);
        var input = inputBuffer.AsSpan(0, LaneCount * stride + 2 * margin);
        var steps = stepBuffer.AsSpan(0, stride + 2 * margin);

        ReadExtended(read, length, padding, first - margin, input);
        Interleave(input, stride, steps);
        Run(filter, steps, backwards: false);
        HoldFrom(length + padding - 1 - (first - margin), stride, steps);
        Run(filter, steps[margin..], backwards: true);
        Deinterleave(steps.Slice(margin, stride), input);
        input[..destination.Length].CopyTo(destination);

        ArrayPool<Lanes>.Shared.Return(stepBuffer);
        ArrayPool<float>.Shared.Return(inputBuffer);
    }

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
        Span<Stage> stages = new Stage[filter.Sections.Count];
        for (var i = 0; i < stages.Length; i++)
        {
            stages[i] = new Stage(filter.Sections[i], level);
            level *= filter.Sections[i].DcGain;
        }

        // Four steps at a time, so that a stage's coefficients and state are loaded once for all four.
        var remaining = steps.Length;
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Interleave(ReadOnlySpan<float> input, int stride, Span<Lanes> steps)
    {
        for (var i = 0; i < steps.Length; i++)
        {
            var values = Vector256.Create(
                input[i], input[i + stride], input[i + 2 * stride], input[i + 3 * stride],
                input[i + 4 * stride], input[i + 5 * stride], input[i + 6 * stride], input[i + 7 * stride]);
            steps[i] = Vector512.WidenLower(values.ToVector512Unsafe());
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deinterleave(ReadOnlySpan<Lanes> steps, Span<float> output)
    {
        var values = MemoryMarshal.Cast<Lanes, double>(steps);
        for (var i = 0; i < steps.Length; i++)
        {
            for (var lane = 0; lane < LaneCount; lane++)
            {
                output[lane * steps.Length + i] = (float)values[i * LaneCount + lane];
            }
        }
    }

    /// <summary>
    /// A section in transposed direct form II, starting as if its input had always been <paramref name="level"/>.
    /// </summary>
    private struct Stage(Biquad section, Lanes level)
    {
        public Lanes Near = level * (section.DcGain - section.B0);
        public Lanes Far = level * (section.B2 - section.A2 * section.DcGain);
        private readonly double b0 = section.B0, b1 = section.B1, b2 = section.B2, minusA1 = -section.A1, minusA2 = -section.A2;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Lanes Next(Lanes input)
        {
            var output = Vector512.MultiplyAddEstimate(input, Vector512.Create(b0), Near);
            Near = Vector512.MultiplyAddEstimate(
                output, Vector512.Create(minusA1), Vector512.MultiplyAddEstimate(input, Vector512.Create(b1), Far));
            Far = Vector512.MultiplyAddEstimate(output, Vector512.Create(minusA2), input * b2);
            return output;
        }
    }
}
