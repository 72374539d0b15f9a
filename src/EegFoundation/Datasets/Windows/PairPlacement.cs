using EegFoundation.Preprocessing;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>
/// Two windows that start at most <paramref name="NearS"/> apart without overlapping (target 1), or more than
/// <paramref name="FarS"/> apart (target 0). Distances are in true time, so gaps count.
/// </summary>
internal sealed record PairPlacement(double NearS, double FarS) : WindowPlacement
{
    private const int FreeTries = 20;
    private static readonly SequencePlacement Single = new(1);

    public override string Need(double windowS) =>
        FormattableString.Invariant($"both two windows of {windowS} s within {NearS} s and two more than {FarS} s apart");

    public override long Weight(PreparedRecording recording, int samples)
    {
        var ends = recording.Entry.Usable.Where(span => span.Count >= samples).SelectMany(span => Ends(span, samples)).ToList();
        bool Offers(bool near) => ends.Any(anchor => Partners(recording, samples, anchor, near).Count > 0);
        return Offers(true) && Offers(false) ? Single.Weight(recording, samples) : 0;
    }

    public override (long[] Firsts, long Target) Draw(PreparedRecording recording, int samples, RandomSource random)
    {
        var near = random.Next(2) == 1;
        for (var tries = 0; ; tries++)
        {
            // Where partners are scarce, only anchors at a span's end may have one; Weight has made sure that some do.
            var anchor = Single.Draw(recording, samples, random).Firsts[0];
            anchor = tries < FreeTries ? anchor : Ends(SpanOf(recording, anchor), samples)[random.Next(2)];
            var partners = Partners(recording, samples, anchor, near);
            var place = partners.Count == 0 ? 0 : random.NextInt64(partners.Sum(range => range.Count + samples));
            foreach (var (first, count) in partners)
            {
                if ((place -= count + samples) < 0)
                {
                    return ([anchor, first + random.NextInt64(count)], near ? 1 : 0);
                }
            }
        }
    }

    private static long[] Ends(SampleSpan span, int samples) => [span.First, span.First + span.Count - samples];

    private static SampleSpan SpanOf(PreparedRecording recording, long sample) =>
        recording.Entry.Usable.Last(span => span.First <= sample);

    // The ranges of stored samples at which a partner may start.
    private List<(long First, long Count)> Partners(PreparedRecording recording, int samples, long anchor, bool near)
    {
        long Clock(SampleSpan span) => (long)Math.Round(span.OnsetS * recording.RateHz) - span.First;
        var now = anchor + Clock(SpanOf(recording, anchor));
        var (least, most) = near
            ? (samples, (long)(NearS * recording.RateHz))
            : ((long)(FarS * recording.RateHz) + 1, long.MaxValue / 4);
        var ranges = new List<(long, long)>();
        foreach (var span in recording.Entry.Usable)
        {
            foreach (var (from, to) in (ReadOnlySpan<(long, long)>)[(now - most, now - least), (now + least, now + most)])
            {
                var (first, last) = (
                    Math.Max(span.First, from - Clock(span)),
                    Math.Min(span.First + span.Count - samples, to - Clock(span)));
                if (first <= last)
                {
                    ranges.Add((first, last - first + 1));
                }
            }
        }

        return ranges;
    }
}
