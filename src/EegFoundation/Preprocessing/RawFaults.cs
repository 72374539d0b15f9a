using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EegFoundation.Recordings;

namespace EegFoundation.Preprocessing;

/// <summary>For each second of the <see cref="Timeline"/>, whether a raw channel is flat, not finite, or excluded.</summary>
internal sealed record RawFaults(bool[] Flat, bool[] NonFinite, bool[] Excluded)
{
    private const int BlockLength = 1 << 16;

    // A value this large would overflow on its way through the filters, so it counts as infinite.
    private const float Largest = 1e24f;

    // One digitisation step to either side, with room for rounding.
    private const double JitterSteps = 2.5;

    // The step is estimated from the samples, and a square wave's whole height would pass for one.
    private const double LargestJitterUv = 5;

    /// <summary>
    /// The faults of each of <paramref name="channels"/>. <paramref name="forEach"/> runs so many jobs, which go through the
    /// recording once, with the channels taking turns.
    /// </summary>
    public static RawFaults[] Find(
        Recording recording, IReadOnlyList<int> channels, Timeline timeline, double? flatS, Action<int, Action<int>> forEach)
    {
        var highestHz = channels.Select(index => recording.Channels[index].RateHz).DefaultIfEmpty(1).Max();
        var blocks = timeline.Seconds.Chunk((int)Math.Clamp(BlockLength / highestHz, 1, BlockLength)).ToArray();
        var layouts = channels.Select(index => timeline.Layout(recording.Channels[index])).ToArray();
        var extents = channels.Select(_ => new Extent[timeline.SecondCount]).ToArray();
        forEach(blocks.Length * channels.Count, job =>
        {
            var (block, place) = Math.DivRem(job, channels.Count);
            Measure(recording, channels[place], timeline, layouts[place], blocks[block], extents[place]);
        });

        var faults = new RawFaults[channels.Count];
        forEach(faults.Length, place => faults[place] = From(recording, channels[place], timeline, flatS, extents[place]));
        return faults;
    }

    private static void Measure(
        Recording recording, int index, Timeline timeline, SampleSpan[] layout, Timeline.Run[] seconds, Extent[] extents)
    {
        var rateHz = recording.Channels[index].RateHz;
        var (start, last) = (timeline.Samples(seconds[0], layout, rateHz).First, timeline.Samples(seconds[^1], layout, rateHz));
        var length = (int)(last.First + last.Count - start);
        var buffer = ArrayPool<float>.Shared.Rent(length);
        recording.Read(index, start, buffer.AsSpan(0, length));
        foreach (var second in seconds)
        {
            var (_, first, count) = timeline.Samples(second, layout, rateHz);
            extents[second.From] = Measure(buffer.AsSpan((int)(first - start), (int)count));
        }

        ArrayPool<float>.Shared.Return(buffer);
    }

    private static RawFaults From(Recording recording, int index, Timeline timeline, double? flatS, Extent[] extents)
    {
        var channel = recording.Channels[index];
        var excluded = timeline.Touched(recording.Excluded);
        var nonFinite = extents.Select((extent, second) => !extent.IsFinite && !excluded[second]).ToArray();
        var faults = new RawFaults(new bool[extents.Length], nonFinite, excluded);
        if (flatS is { } shortestS)
        {
            faults.MarkFlat(timeline, extents, Jitter(extents, channel.Microvolts), Math.Max(shortestS, 2 / channel.RateHz));
        }

        return faults;
    }

    private static double Jitter(Extent[] extents, double? microvolts)
    {
        var step = extents.Select(extent => extent.SmallestStep).Where(float.IsFinite).DefaultIfEmpty().Min();
        return Math.Min(JitterSteps * step, LargestJitterUv / microvolts ?? double.MaxValue);
    }

    private void MarkFlat(Timeline timeline, Extent[] extents, double jitter, double shortestS)
    {
        foreach (var run in timeline.Runs(second => !NonFinite[second] && !Excluded[second]))
        {
            for (var from = run.From; from < run.To;)
            {
                var (to, low, high) = (from, float.MaxValue, float.MinValue);
                while (
                    to < run.To && (high = Math.Max(high, extents[to].High)) - (low = Math.Min(low, extents[to].Low)) <= jitter)
                {
                    to++;
                }

                var isFlat = to > from && timeline.Times(run with { From = from, To = to }).DurationS >= shortestS - 1e-6;
                Flat.AsSpan(from..to).Fill(isFlat);
                from = isFlat ? to : from + 1;
            }
        }
    }

    // A NaN is passed on, for IsFinite to see. The quick minimum may drop one, so a sum carries it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Extent Measure(ReadOnlySpan<float> samples)
    {
        var none = Vector.Create(float.PositiveInfinity);
        var (lows, highs, steps, sums) = (none, -none, none, Vector<float>.Zero);
        ref var first = ref MemoryMarshal.GetReference(samples);

        // Each sample but the last is taken with its successor. The last vector overlaps the one before it.
        var lastStart = samples.Length - 1 - Vector<float>.Count;
        for (var next = 0; lastStart >= 0 && next < samples.Length - 1; next += Vector<float>.Count)
        {
            var i = Math.Min(next, lastStart);
            var values = Vector.LoadUnsafe(ref first, (nuint)i);
            var change = Vector.Abs(Vector.LoadUnsafe(ref first, (nuint)i + 1) - values);
            (lows, highs, sums) = (Vector.MinNative(lows, values), Vector.MaxNative(highs, values), sums + values);
            var changed = Vector.GreaterThan(change, Vector<float>.Zero);
            steps = Vector.MinNative(steps, Vector.ConditionalSelect(changed, change, none));
        }

        var (low, high, step) = (Least(lows), -Least(-highs), Least(steps));
        var sum = Vector.Sum(sums);
        for (var i = lastStart >= 0 ? samples.Length - 1 : 0; i < samples.Length; i++)
        {
            var change = Math.Abs(samples[Math.Min(i + 1, samples.Length - 1)] - samples[i]);
            (low, high, sum) = (float.MinNative(low, samples[i]), float.MaxNative(high, samples[i]), sum + samples[i]);
            step = change > 0 ? float.MinNative(step, change) : step;
        }

        return float.IsNaN(sum) ? new(sum, sum, step) : new(low, high, step);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Least(Vector<float> values)
    {
        var least = values[0];
        for (var lane = 1; lane < Vector<float>.Count; lane++)
        {
            least = float.MinNative(least, values[lane]);
        }

        return least;
    }

    private readonly record struct Extent(float Low, float High, float SmallestStep)
    {
        public bool IsFinite => Low > -Largest && High < Largest;
    }
}
