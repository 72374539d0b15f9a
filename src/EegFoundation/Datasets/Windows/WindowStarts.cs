using EegFoundation.Preprocessing;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>Where windows of one length can start in a recording, by true time counted in samples.</summary>
internal readonly record struct WindowStarts(PreparedRecording Recording, int Samples)
{
    public const long Forever = long.MaxValue / 4;

    public SampleSpan SpanOf(long first) => Recording.Entry.Usable.Last(span => span.First <= first);

    public long TimeOf(long first) => first + Clock(SpanOf(first));

    /// <summary>The ranges of stored samples at which a window may start, within the given stretches of time.</summary>
    public List<(long First, long Count)> Within(params ReadOnlySpan<(long From, long To)> times)
    {
        var ranges = new List<(long, long)>();
        foreach (var span in Recording.Entry.Usable)
        {
            foreach (var (from, to) in times)
            {
                var first = Math.Max(span.First, from - Clock(span));
                var last = Math.Min(span.First + span.Count - Samples, to - Clock(span));
                if (first <= last)
                {
                    ranges.Add((first, last - first + 1));
                }
            }
        }

        return ranges;
    }

    /// <summary>A start in one of the ranges, which are drawn by the signal that they cover; null if there is none.</summary>
    public long? Draw(List<(long First, long Count)> ranges, RandomSource random)
    {
        var place = ranges.Count == 0 ? 0 : random.NextInt64(ranges.Sum(range => range.Count) + ((long)ranges.Count * Samples));
        foreach (var (first, count) in ranges)
        {
            place -= count + Samples;
            if (place < 0)
            {
                return first + random.NextInt64(count);
            }
        }

        return null;
    }

    private long Clock(SampleSpan span) => (long)Math.Round(span.OnsetS * Recording.RateHz) - span.First;
}
