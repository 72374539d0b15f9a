using EegFoundation.Preprocessing;
using EegFoundation.Recordings;

namespace EegFoundation.Datasets.Storage;

internal static class WakeTrimming
{
    /// <summary>
    /// Limits an entry to its sleep and <paramref name="minutes"/> on each side. One with no scored sleep stays whole.
    /// </summary>
    public static RecordingEntry Apply(RecordingEntry entry, IReadOnlyList<Annotation> annotations, double minutes, double rateHz)
    {
        var night = Hypnogram.FromAnnotations(annotations);
        var asleep = night
            ?.Stages.Index()
            .Where(epoch => epoch.Item is not (null or SleepStage.W))
            .Select(epoch => epoch.Index)
            .ToList();
        if (night is null || asleep is not [var first, ..])
        {
            return entry;
        }

        var from = night.OnsetS + (first * night.EpochS) - (minutes * 60);
        var to = night.OnsetS + ((asleep[^1] + 1) * night.EpochS) + (minutes * 60);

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
