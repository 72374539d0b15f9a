using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>
/// Two anchors within <paramref name="NearS"/>, around a window that lies between them (target 1) or beyond
/// <paramref name="FarS"/> (0).
/// </summary>
internal sealed record TriplePlacement(double NearS, double FarS) : WindowPlacement(3)
{
    private const int FreeTries = 50;
    private static readonly SequencePlacement Single = new(1);

    public override string Need(double windowS) =>
        FormattableString.Invariant($"both {3 * windowS} s of signal in one piece and a window more than {FarS} s from it");

    public override long Weight(PreparedRecording recording, int samples) =>
        Fallbacks(new WindowStarts(recording, samples)).Any() ? Single.Weight(recording, samples) : 0;

    public override (long[] Firsts, long Target) Draw(PreparedRecording recording, int samples, RandomSource random)
    {
        var starts = new WindowStarts(recording, samples);
        var ordered = random.Next(2) == 1;
        for (var tries = 0; ; tries++)
        {
            var first = tries < FreeTries ? Single.Draw(recording, samples, random).Firsts[0] : Fallbacks(starts).First();
            var from = starts.TimeOf(first);
            var last =
                tries < FreeTries
                    ? starts.Draw(starts.Within((from + (2 * samples), from + (long)(NearS * recording.RateHz))), random)
                    : first + (2 * samples);

            // Anchors must allow both targets, or they would give the answer away.
            if (
                last is not null
                && starts.Draw(starts.Within((from + samples, starts.TimeOf(last.Value) - samples)), random) is { } between
                && starts.Draw(Far(starts, first, last.Value), random) is { } far)
            {
                return ([first, ordered ? between : far, last.Value], ordered ? 1 : 0);
            }
        }
    }

    // Starts of three windows in a row, at either end of a span, that have a far window.
    private IEnumerable<long> Fallbacks(WindowStarts starts) =>
        starts
            .Recording.Entry.Usable.Where(span => span.Count >= 3 * starts.Samples)
            .SelectMany(span => new[] { span.First, span.First + span.Count - (3 * starts.Samples) })
            .Where(first => Far(starts, first, first + (2 * starts.Samples)).Count > 0);

    private List<(long First, long Count)> Far(WindowStarts starts, long first, long last)
    {
        var distance = (long)(FarS * starts.Recording.RateHz) + 1;
        return starts.Within(
            (-WindowStarts.Forever, starts.TimeOf(first) - distance),
            (starts.TimeOf(last) + distance, WindowStarts.Forever));
    }
}
