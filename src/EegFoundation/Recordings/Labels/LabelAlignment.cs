using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Recordings.Labels;

/// <summary>Moves a label file's annotations onto a recording's time axis.</summary>
internal sealed class LabelAlignment(LabelFile labels, Recording recording, Action<string> warn)
{
    private const double DayS = 24 * 3600;
    private const double SlackS = 1e-3;

    private readonly double endS = EndS(recording);

    public static double EndS(Recording recording) => recording.Segments.Count > 0 ? recording.Segments[^1].ToS : 0;

    public LabelFile Aligned()
    {
        var shiftS = ShiftS();
        var notes = labels.Annotations.Select(note => note with { OnsetS = note.OnsetS + shiftS + MissedDayS(note, shiftS) });
        var moved = labels with { Annotations = [.. notes.OrderBy(note => note.OnsetS)] };
        var aligned = AcrossCutsAndPauses(moved);
        WarnOfLateEvents(aligned);
        return aligned;
    }

    private LabelFile AcrossCutsAndPauses(LabelFile file)
    {
        if (recording.Cuts is { } cuts && !IsBids())
        {
            return cuts.CameBefore(file, recording, warn) ? AcrossPauses(file) : Moved(file, -cuts.LeadingS);
        }

        return CountsStoredSamples() ? AcrossPauses(file) : file;
    }

    // In a long recording a row may lie more than twelve hours after the one before it, and so seem to lie before it.
    private double MissedDayS(Annotation note, double shiftS)
    {
        var seemsEarly = labels.LacksDates && note.OnsetS < 0 && note.OnsetS + note.DurationS + shiftS < 0;
        return seemsEarly && note.OnsetS + shiftS + DayS < endS ? DayS : 0;
    }

    // Onsets in samples or milliseconds show in no other way. A file that misses the signal altogether has been named already.
    private void WarnOfLateEvents(LabelFile aligned)
    {
        var events = aligned.Events().FindAll(note => !Lights.IsMarker(note.Text));
        var late = events.Count(note => note.OnsetS > endS + SlackS);
        if (late > 0 && aligned.Annotations.Any(note => note.OnsetS < endS))
        {
            warn(
                Invariant($"{labels.Path}: {late} of its {events.Count} events start after {recording.Path} has ended, at ")
                    + Invariant($"{endS:0.#} s; check that the two belong together and that the onsets are seconds."));
        }
    }

    private static LabelFile Moved(LabelFile file, double shiftS) =>
        file with { Annotations = [.. file.Annotations.Select(note => note with { OnsetS = note.OnsetS + shiftS })] };

    private double ShiftS()
    {
        // Anonymised files often lose their date, or get another, and keep their time of day.
        var byDate = (labels.Start - recording.Start)?.TotalSeconds;
        var byTime = ShiftByTimeOfDayS();
        if (labels.Axis == TimeAxis.Clock && byDate is { } dated && Inside(dated) == 0
            && byTime is { } timed && Inside(timed) > 0)
        {
            warn(
                $"{labels.Path}: its date is not that of {recording.Path}, "
                    + "so it is aligned by the time of day; check that the two belong together.");
            return timed;
        }

        var shiftS = labels.Axis switch
        {
            TimeAxis.Either => ClockOrElapsed(byTime),
            TimeAxis.Clock => byDate ?? byTime ?? throw NoClock(),
            _ => byDate ?? byTime ?? labels.FirstSampleS - recording.FirstSampleS ?? 0,
        };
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

    private double? ShiftByTimeOfDayS()
    {
        if (labels.TimeOfDay - recording.TimeOfDay is not { } apart)
        {
            return null;
        }

        var nearestS = Math.IEEERemainder(apart.TotalSeconds, DayS);
        return Inside(nearestS + DayS) > Inside(nearestS) ? nearestS + DayS : nearestS;
    }

    // The reading that keeps the labels on the signal. Where both do, the likelier one is taken, and that is said.
    private double ClockOrElapsed(double? clockShiftS)
    {
        var elapsedS = labels.TimeOfDay!.Value.TotalSeconds;
        if (clockShiftS is not { } clockS)
        {
            return elapsedS == 0 ? 0 : throw NoClock();
        }

        var fromS = labels.Annotations.Min(note => note.OnsetS);
        var toS = labels.Annotations.Max(note => note.OnsetS + note.DurationS);
        double OutsideS(double shiftS) => Math.Max(0, -fromS - shiftS) + Math.Max(0, toS + shiftS - endS);
        bool EndsWithSignal(double shiftS) => Math.Abs(toS + shiftS - endS) < labels.EpochS;
        var clockGainS = OutsideS(elapsedS) - OutsideS(clockS);
        if (Math.Abs(clockS - elapsedS) < SlackS || Math.Abs(clockGainS) >= labels.EpochS)
        {
            return clockGainS > 0 ? clockS : elapsedS;
        }

        var isClock = elapsedS > 0 || (EndsWithSignal(clockS) && !EndsWithSignal(elapsedS));
        warn(
            $"{labels.Path}: its times fit {recording.Path} both as clock times and as time elapsed, and are read as "
                + $"{(isClock ? "clock times" : "time elapsed")}; "
                + "to settle it, head their column 'clock time' or 'elapsed time'.");
        return isClock ? clockS : elapsedS;
    }

    private bool IsBids()
    {
        var name = Path.GetFileName(labels.Path);
        return EventsSidecar.IsEventsTable(name)
            || (name.StartsWith("sub-", StringComparison.Ordinal) && name.EndsWith(".tsv", StringComparison.Ordinal));
    }

    // BIDS counts the samples that are stored, so a pause takes no time. A table that outlasts them was written by the clock.
    private bool CountsStoredSamples()
    {
        if (!IsBids() || labels.Axis != TimeAxis.Elapsed || recording.Gaps.Count == 0)
        {
            return false;
        }

        var storedS = recording.Segments.Sum(segment => segment.DurationS);
        bool InPause(Annotation note) => recording.Gaps.Any(gap => note.OnsetS >= gap.FromS && note.OnsetS < gap.ToS);
        if (labels.Annotations.Any(note => note.OnsetS > storedS - SlackS) && !labels.Annotations.Any(InPause))
        {
            warn(
                $"{labels.Path}: its onsets pass the stored samples of {recording.Path}, "
                    + "so they are taken to include its pauses.");
            return false;
        }
        return true;
    }

    private LabelFile AcrossPauses(LabelFile file)
    {
        var (stages, events) = StageNotes.Split(file.Annotations);

        // A stage is cut at a pause, which nobody scored. An event stays one, or it would count twice.
        Annotation Whole(Annotation note)
        {
            var pieces = Pieces(note);
            return pieces[0] with { DurationS = pieces[^1].OnsetS - pieces[0].OnsetS + pieces[^1].DurationS };
        }
        var notes = events.Select(Whole).Concat(stages.SelectMany(Pieces));
        return file with { Annotations = [.. notes.OrderBy(note => note.OnsetS)] };
    }

    private List<Annotation> Pieces(Annotation note)
    {
        var pieces = new List<Annotation>();
        foreach (var gap in recording.Gaps)
        {
            var beforeS = gap.FromS - note.OnsetS;
            if (beforeS < SlackS)
            {
                note = note with { OnsetS = note.OnsetS + gap.DurationS };
            }
            else if (note.DurationS > beforeS + SlackS)
            {
                pieces.Add(note with { DurationS = beforeS });
                note = note with { OnsetS = gap.ToS, DurationS = note.DurationS - beforeS };
            }
        }
        return [.. pieces, note];
    }

    private int Inside(double shiftS) =>
        labels.Annotations.Count(note =>
            MissedDayS(note, shiftS) > 0 || (note.OnsetS + shiftS < endS && note.OnsetS + note.DurationS + shiftS >= 0));

    private EegFoundationException NoClock() =>
        new($"{labels.Path}: gives clock times, but {recording.Path} has no valid start time; give onsets in seconds instead.");
}
