namespace EegFoundation.Recordings.Fif;

/// <summary>Where a recording's signal is interrupted, by its skips and by what MNE's annotations say.</summary>
internal sealed class FifTimeline
{
    private const string SkipText = "BAD_ACQ_SKIP";

    private readonly double rateHz;
    private readonly List<(long From, long To)> stretches;

    public FifTimeline(List<(long From, long To)> acquired, double rateHz, List<Annotation> notes)
    {
        this.rateHz = rateHz;
        stretches = acquired.ConvertAll(stretch => (stretch.From - acquired[0].From, stretch.To - acquired[0].From));
        Segments = Split([.. notes.Select(SampleAfterBreak).OfType<long>().Distinct().Order()]);

        // MNE stores zeros for a skip that does not fill whole buffers, and only its annotation tells.
        var skips = notes
            .Where(note => note.Text.StartsWith(SkipText, StringComparison.OrdinalIgnoreCase))
            .Select(note => (From: Sample(note.OnsetS), To: Sample(note.OnsetS + note.DurationS)))
            .Where(skip => skip.To > skip.From)
            .ToHashSet();
        var gaps = stretches.Zip(stretches.Skip(1), (before, after) => (From: before.To, To: after.From)).ToHashSet();
        Excluded = [.. skips.Except(gaps).Order().Select(skip => Range(skip.From, skip.To))];

        var unmarked = gaps
            .Except(skips)
            .Select(gap => new Annotation(gap.From / rateHz, (gap.To - gap.From) / rateHz, SkipText));
        Annotations = [.. notes.Concat(unmarked).OrderBy(note => note.OnsetS)];
    }

    public List<TimeRange> Segments { get; }

    public List<TimeRange> Excluded { get; }

    /// <summary>The file's, and one for each gap that has none, as in MNE.</summary>
    public List<Annotation> Annotations { get; }

    private long? SampleAfterBreak(Annotation note)
    {
        // MNE keeps EEGLAB's mark of a cut, which lies half a sample before the next one, or on it.
        if (note.Text.Equals("boundary", StringComparison.OrdinalIgnoreCase))
        {
            return Sample(note.OnsetS + (0.25 / rateHz));
        }
        return MneJoins.IsMark(note.Text) ? Sample(note.OnsetS) : null;
    }

    private long Sample(double timeS) => (long)Math.Clamp(Math.Round(timeS * rateHz), 0, stretches[^1].To);

    private TimeRange Range(long from, long to) => new(from / rateHz, to / rateHz);

    private List<TimeRange> Split(long[] joins)
    {
        var (segments, next) = (new List<TimeRange>(), 0);
        foreach (var (start, end) in stretches)
        {
            var from = start;
            for (; next < joins.Length && joins[next] < end; next++)
            {
                if (joins[next] > from)
                {
                    segments.Add(Range(from, joins[next]));
                    from = joins[next];
                }
            }
            segments.Add(Range(from, end));
        }
        return segments;
    }
}
