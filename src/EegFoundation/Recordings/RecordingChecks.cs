using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Recordings;

/// <summary>Refuses a user's recording that contradicts itself, which would otherwise shift or lose signal unnoticed.</summary>
internal static class RecordingChecks
{
    private const double SlackS = 1e-6;

    public static void Run(Recording recording)
    {
        if (recording.GetType().Assembly != typeof(Recording).Assembly && Fault(recording) is { } fault)
        {
            throw new EegFoundationException($"{recording.Path}: as it was read, {fault}.");
        }
    }

    public static bool HasValidTimes(Annotation note) =>
        double.IsFinite(note.OnsetS) && double.IsFinite(note.DurationS) && note.DurationS >= 0;

    public static string? Fault(Recording recording)
    {
        var (segments, notes) = (recording.Segments, recording.Annotations);
        if (segments is [{ FromS: not 0 }, ..] || !segments.All(IsStretch) || recording.Gaps.Any(gap => gap.DurationS < -SlackS))
        {
            return "its segments do not start at 0 s, or are empty, out of order or overlapping";
        }

        if (!recording.Excluded.All(IsStretch))
        {
            return "an excluded stretch is empty or not finite";
        }

        if (!notes.All(HasValidTimes) || notes.Zip(notes.Skip(1)).Any(pair => pair.First.OnsetS > pair.Second.OnsetS))
        {
            return "its annotations are not in order of onset, or have times that are not valid";
        }

        var durationS = segments.Sum(segment => segment.DurationS);
        bool Fits(Channel channel) => channel.RateHz > 0 && Math.Abs((durationS * channel.RateHz) - channel.SampleCount) <= 1;
        return recording.Channels.FirstOrDefault(channel => !Fits(channel)) is { } odd
            ? Invariant($"'{odd.Label}' has {odd.SampleCount} samples at {odd.RateHz} Hz, but the segments last {durationS} s")
            : null;
    }

    private static bool IsStretch(TimeRange range) => double.IsFinite(range.DurationS) && range.DurationS > 0;
}
