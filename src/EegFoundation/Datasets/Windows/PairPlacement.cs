using EegFoundation.Preprocessing;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>
/// Two windows that start at most <paramref name="NearS"/> apart without overlapping (target 1), or more than
/// <paramref name="FarS"/> apart (target 0). Distances are in true time, so gaps count.
/// </summary>
internal sealed record PairPlacement(double NearS, double FarS) : WindowPlacement(2)
{
    private const int FreeTries = 20;
    private static readonly SequencePlacement Single = new(1);

    public override string Need(double windowS) =>
        FormattableString.Invariant($"both two windows of {windowS} s within {NearS} s and two more than {FarS} s apart");

    public override long Weight(PreparedRecording recording, int samples)
    {
        var ends = recording.Entry.Usable.Where(span => span.Count >= samples).SelectMany(span => Ends(span, samples)).ToList();
        bool Offers(bool near) => ends.Any(anchor => Partners(new WindowStarts(recording, samples), anchor, near).Count > 0);
        return Offers(true) && Offers(false) ? Single.Weight(recording, samples) : 0;
    }

    public override (long[] Firsts, long Target) Draw(PreparedRecording recording, int samples, RandomSource random)
    {
        var near = random.Next(2) == 1;
        var starts = new WindowStarts(recording, samples);
        for (var tries = 0; ; tries++)
        {
            // Where partners are scarce, only anchors at a span's end may have one; Weight has made sure that some do.
            var anchor = Single.Draw(recording, samples, random).Firsts[0];
            anchor = tries < FreeTries ? anchor : Ends(starts.SpanOf(anchor), samples)[random.Next(2)];
            if (starts.Draw(Partners(starts, anchor, near), random) is { } partner)
            {
                return ([anchor, partner], near ? 1 : 0);
            }
        }
    }

    private static long[] Ends(SampleSpan span, int samples) => [span.First, span.First + span.Count - samples];

    private List<(long First, long Count)> Partners(WindowStarts starts, long anchor, bool near)
    {
        var now = starts.TimeOf(anchor);
        var rateHz = starts.Recording.RateHz;
        var (least, most) = near ? (starts.Samples, (long)(NearS * rateHz)) : ((long)(FarS * rateHz) + 1, WindowStarts.Forever);
        return starts.Within((now - most, now - least), (now + least, now + most));
    }
}
