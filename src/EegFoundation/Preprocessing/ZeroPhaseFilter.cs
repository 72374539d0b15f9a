using System.Buffers;
using System.Runtime.InteropServices;
using EegFoundation.Kernels;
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
    private const int LaneCount = SignalLanes.LaneCount, MarginsAStretch = 14, PieceSteps = 128;

    /// <summary>A length of part for which the margins cost little and the work still fits in the cache.</summary>
    public static int BlockLength(SosFilter filter)
    {
        var cached = (int)Math.Clamp((long)MarginsAStretch * filter.SettlingSamples, 1 << 15, 1 << 16);
        return LaneCount * Math.Clamp(filter.SettlingSamples, cached, 1 << 20);
    }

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
        var steps = CacheLines.Align<Lanes>(pinned, stride + 2 * margin);

        ReadExtended(read, length, padding, first - margin, input);
        Forwards(filter, input, stride, steps);
        HoldFrom(length + padding - 1 - (first - margin), stride, steps);
        Backwards(filter, steps[margin..], stride, destination);

        ArrayPool<Lanes>.Shared.Return(stepBuffer);
        ArrayPool<float>.Shared.Return(inputBuffer);
    }

    // Both passes work in pieces, each of which stays in the cache between its change of layout and its filtering.
    private static void Forwards(SosFilter filter, ReadOnlySpan<float> input, int stride, Span<Lanes> steps)
    {
        BiquadCascade? cascade = null;
        for (var from = 0; from < steps.Length; from += PieceSteps)
        {
            var piece = steps[from..Math.Min(from + PieceSteps, steps.Length)];
            SignalLanes.Interleave(input[from..], filter.Gain * filter.Gain, stride, piece);
            cascade ??= new BiquadCascade(filter, level: piece[0]);
            cascade.Run(piece, backwards: false);
        }
    }

    // The steps after the first stride are the margin, and give no output.
    private static void Backwards(SosFilter filter, Span<Lanes> steps, int stride, Span<float> output)
    {
        var cascade = new BiquadCascade(filter, level: steps[^1]);
        for (var to = steps.Length; to > 0; to -= PieceSteps)
        {
            var from = Math.Max(0, to - PieceSteps);
            cascade.Run(steps[from..to], backwards: true);
            if (from < stride)
            {
                SignalLanes.Deinterleave(steps[from..Math.Min(to, stride)], stride, output[from..]);
            }
        }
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
}
