using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;

namespace EegFoundation.Datasets.Storage;

internal static class WakeTrimming
{
    /// <summary>
    /// Limits an entry to its sleep and <paramref name="minutes"/> on each side. One with no scored sleep stays whole.
    /// </summary>
    public static RecordingEntry Apply(RecordingEntry entry, IReadOnlyList<Annotation> annotations, double minutes, double rateHz)
    {
        if (new LabelFile(entry.Id, annotations).Grid()?.SleepPeriod() is not { } sleep)
        {
            return entry;
        }

        var (from, to) = (sleep.FromS - (minutes * 60), sleep.ToS + (minutes * 60));

        SampleSpan Cut(SampleSpan span)
        {
            long Samples(double time) => (long)Math.Clamp(Math.Round((time - span.OnsetS) * rateHz), 0, span.Count);
            return new SampleSpan(
                span.OnsetS + (Samples(from) / rateHz),
                span.First + Samples(from),
                Samples(to) - Samples(from));
        }

        return entry with
        {
            Segments = [.. entry.Segments.Select(Cut).Where(span => span.Count > 0)],
            Usable = [.. entry.Usable.Select(Cut).Where(span => span.Count > 0)],
        };
    }
}
