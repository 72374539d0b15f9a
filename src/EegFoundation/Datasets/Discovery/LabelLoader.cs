using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Datasets.Discovery;

/// <summary>Brings a recording's annotations, triggers and label files onto its time axis.</summary>
internal static class LabelLoader
{
    private const double DayS = 24 * 3600;

    /// <summary>
    /// In order of onset. Stages in label files replace the recording's own, and those of several files are merged by majority.
    /// </summary>
    public static IReadOnlyList<Annotation> Load(
        RecordingSource source,
        Recording recording,
        LabelFileOptions options,
        Action<string> warn)
    {
        var files = new List<LabelFile>();
        foreach (var path in source.LabelPaths)
        {
            var file = source.Doubtful.Contains(path) ? LabelFile.TryRead(path, options) : LabelFile.Read(path, options);
            (file?.Warnings ?? []).ToList().ForEach(warning => warn($"{path}: {warning}"));
            if (file is not { Annotations.Count: > 0 })
            {
                warn($"{path}: holds no annotations, so it gives {source.Id} no labels.");
                continue;
            }
            var shiftS = Shift(file, recording, warn);
            files.Add(
                file with
                {
                    Annotations = [.. file.Annotations.Select(note => note with { OnsetS = note.OnsetS + shiftS })],
                });
        }

        var own = new LabelFile(recording.Path, [.. recording.Annotations, .. recording.Triggers]) { EpochS = options.EpochS };
        var scorers = files.Where(file => file.Annotations.Any(IsStage)).DefaultIfEmpty(own).ToList();
        scorers.ForEach(scorer => ScoringChecks.Run(scorer, EndS(recording), warn));
        if (scorers[0] != own && own.Annotations.Any(IsStage))
        {
            warn($"{recording.Path}: its own sleep stages give way to those of {scorers[0].Path}.");
        }
        var stages = scorers.Count > 1 ? ScorerVote.Merge(scorers, warn) : scorers[0].Annotations.Where(IsStage);
        return
        [
            .. files
                .Prepend(own)
                .SelectMany(file => file.Annotations)
                .Where(note => !IsStage(note))
                .Concat(stages)
                .Distinct()
                .OrderBy(note => note.OnsetS),
        ];
    }

    private static bool IsStage(Annotation note) => SleepStages.Parse(note.Text) is not null;

    private static double EndS(Recording recording) => recording.Segments.Count > 0 ? recording.Segments[^1].ToS : 0;

    private static double Shift(LabelFile labels, Recording recording, Action<string> warn)
    {
        int Inside(double shiftS) =>
            labels.Annotations.Count(note =>
                note.OnsetS + shiftS < EndS(recording) && note.OnsetS + note.DurationS + shiftS >= 0);

        // Anonymised files often lose their date, or get another, and keep their time of day.
        var byDate = (labels.Start - recording.Start)?.TotalSeconds;
        double? byTime =
            (labels.TimeOfDay - recording.TimeOfDay) is { } apart && Math.IEEERemainder(apart.TotalSeconds, DayS) is var nearest
                ? new[] { nearest, nearest + DayS }.MaxBy(Inside)
                : null;
        if (labels.NeedsClock && byDate is { } dated && Inside(dated) == 0 && byTime is { } timed && Inside(timed) > 0)
        {
            warn(
                $"{labels.Path}: its date is not that of {recording.Path}, "
                    + "so it is aligned by the time of day; check that the two belong together.");
            return timed;
        }

        var shiftS = byDate
            ?? byTime
            ?? (
                labels.NeedsClock
                    ? throw new EegFoundationException(
                        $"{labels.Path}: gives clock times, but {recording.Path} "
                            + "has no valid start time; give onsets in seconds instead.")
                    : labels.FirstSampleS - recording.FirstSampleS ?? 0);
        if (Inside(shiftS) == 0 || Math.Abs(shiftS) > DayS / 4)
        {
            warn(
                Invariant($"{labels.Path}: starts {Math.Abs(shiftS)} s {(shiftS < 0 ? "before" : "after")} {recording.Path}")
                    + (
                        Inside(shiftS) > 0
                            ? ", and its labels are moved by as much"
                            : ", and none of its labels falls in that recording")
                    + "; check that the two belong together and that their start times are right.");
        }
        return shiftS;
    }
}
