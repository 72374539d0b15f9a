using EegFoundation.Recordings;
using static System.FormattableString;

namespace EegFoundation.Datasets.Discovery;

internal static class LabelLoader
{
    private const double DayS = 24 * 3600;

    /// <summary>The recording's own annotations and those of its label files, in order, on the recording's time axis.</summary>
    public static IReadOnlyList<Annotation> Load(RecordingSource source, Recording recording, Action<string> warn)
    {
        var annotations = recording.Annotations.ToList();
        foreach (var path in source.LabelPaths)
        {
            using var labels = Recording.Open(path);
            foreach (var warning in labels.Warnings)
            {
                warn($"{path}: {warning}");
            }

            if (labels.Annotations.Count == 0)
            {
                warn($"{path}: holds no annotations, so it gives {source.Id} no labels.");
                continue;
            }

            var shiftS = Shift(labels, recording, warn);
            annotations.AddRange(labels.Annotations.Select(label => label with { OnsetS = label.OnsetS + shiftS }));
        }

        return [.. annotations.Distinct().OrderBy(annotation => annotation.OnsetS)];
    }

    private static double Shift(Recording labels, Recording recording, Action<string> warn)
    {
        // Anonymised files often lose their date and keep their time of day.
        var shiftS = (labels.Start - recording.Start)?.TotalSeconds
            ?? ((labels.TimeOfDay - recording.TimeOfDay) is { } apart
                ? Math.IEEERemainder(apart.TotalSeconds, DayS)
                : labels.FirstSampleS - recording.FirstSampleS);
        var endS = recording.Segments.Count > 0 ? recording.Segments[^1].ToS : 0;
        var overlaps = labels.Annotations.Any(
            label => label.OnsetS + shiftS < endS && label.OnsetS + label.DurationS + shiftS >= 0);
        if (!overlaps || Math.Abs(shiftS) > DayS / 4)
        {
            warn(Invariant($"{labels.Path}: starts {Math.Abs(shiftS)} s {(shiftS < 0 ? "before" : "after")} {recording.Path}")
                + (overlaps ? ", and its labels are moved by as much" : ", and none of its labels falls in that recording")
                + "; check that the two belong together and that their start times are right.");
        }

        return shiftS;
    }
}
