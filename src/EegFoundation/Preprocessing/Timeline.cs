using System.Runtime.CompilerServices;
using EegFoundation.Recordings;

namespace EegFoundation.Preprocessing;

/// <summary>
/// The seconds of a recording, numbered through all its segments. They count from each segment's start, so its last may be short.
/// Rejection marks these, whatever a channel's rate.
/// </summary>
internal sealed class Timeline
{
    // Keeps a rounding error in a duration from adding a second or a sample.
    private const double Slack = 1e-6;

    private readonly IReadOnlyList<TimeRange> segments;
    private readonly int[] firstSeconds;

    public Timeline(IReadOnlyList<TimeRange> segments)
    {
        this.segments = segments;
        firstSeconds = new int[segments.Count + 1];
        for (var i = 0; i < segments.Count; i++)
        {
            firstSeconds[i + 1] = firstSeconds[i] + (int)Math.Ceiling(segments[i].DurationS - Slack);
        }

        Seconds = new Run[SecondCount];
        for (var segment = 0; segment < segments.Count; segment++)
        {
            for (var second = firstSeconds[segment]; second < firstSeconds[segment + 1]; second++)
            {
                Seconds[second] = new Run(segment, second, second + 1);
            }
        }
    }

    public int SecondCount => firstSeconds[^1];

    /// <summary>The longest runs of seconds that meet <paramref name="condition"/> and cross no gap.</summary>
    public IEnumerable<Run> Runs(Func<int, bool> condition)
    {
        for (var segment = 0; segment < segments.Count; segment++)
        {
            var end = firstSeconds[segment + 1];
            for (var second = firstSeconds[segment]; second < end; second++)
            {
                var from = second;
                while (second < end && condition(second))
                {
                    second++;
                }

                if (second > from)
                {
                    yield return new Run(segment, from, second);
                }
            }
        }
    }

    /// <summary>Every second, as a run of its own.</summary>
    public Run[] Seconds { get; }

    /// <summary>For each second, whether any of <paramref name="ranges"/> reaches into it.</summary>
    public bool[] Touched(IReadOnlyList<TimeRange> ranges)
    {
        var touched = new bool[SecondCount];
        foreach (var range in ranges)
        {
            foreach (var (index, segment) in segments.Index())
            {
                var from = Math.Max(range.FromS, segment.FromS) - segment.FromS + Slack;
                var to = Math.Min(range.ToS, segment.ToS) - segment.FromS - Slack;
                if (from < to)
                {
                    touched.AsSpan(firstSeconds[index])[(int)from..(int)Math.Ceiling(to)].Fill(true);
                }
            }
        }

        return touched;
    }

    public TimeRange Times(Run run)
    {
        var (segment, first) = (segments[run.Segment], firstSeconds[run.Segment]);
        var isLast = run.To == firstSeconds[run.Segment + 1];
        return new(segment.FromS + (run.From - first), isLast ? segment.ToS : segment.FromS + (run.To - first));
    }

    /// <summary>The samples of a run, in a signal whose segments are stored at <paramref name="layout"/>.</summary>
    public SampleSpan Samples(Run run, SampleSpan[] layout, double rateHz)
    {
        var segment = layout[run.Segment];
        var (from, to) = (Boundary(run.Segment, run.From, segment, rateHz), Boundary(run.Segment, run.To, segment, rateHz));
        return new(segment.OnsetS + from / rateHz, segment.First + from, to - from);
    }

    /// <summary>Where the segments lie in a channel of the recording.</summary>
    public SampleSpan[] Layout(Channel channel)
    {
        var (layout, first, elapsedS) = (new SampleSpan[segments.Count], 0L, 0.0);
        for (var i = 0; i < layout.Length; i++)
        {
            elapsedS += segments[i].DurationS;
            var end = Math.Min(channel.SampleCount, (long)Math.Round(elapsedS * channel.RateHz));
            layout[i] = new(segments[i].FromS, first, end - first);
            first = end;
        }

        return layout;
    }

    /// <summary>Where the segments lie after resampling.</summary>
    public SampleSpan[] Layout(double rateHz)
    {
        var (layout, first) = (new SampleSpan[segments.Count], 0L);
        for (var i = 0; i < layout.Length; i++)
        {
            layout[i] = new(segments[i].FromS, first, (long)Math.Round(segments[i].DurationS * rateHz));
            first += layout[i].Count;
        }

        return layout;
    }

    // The first sample of a second, counted from its segment's start.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Boundary(int segment, int second, SampleSpan stored, double rateHz) =>
        second == firstSeconds[segment + 1]
            ? stored.Count
            : Math.Min(stored.Count, (long)Math.Ceiling((second - firstSeconds[segment]) * rateHz - Slack));

    /// <summary>The seconds from <paramref name="From"/> up to <paramref name="To"/>, all in one segment.</summary>
    internal readonly record struct Run(int Segment, int From, int To);
}
