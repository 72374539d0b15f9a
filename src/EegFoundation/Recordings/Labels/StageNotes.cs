using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>What only a file's annotations together can tell: which are stages, and how long those last.</summary>
internal static class StageNotes
{
    // Writers round times, and some end an epoch a sample before the next.
    private const double SlackS = 0.11;

    private const double LongestMarkerS = 1, LeastMarkerStepS = 10;

    /// <summary>The stage of each text that is one: of the five, unscored, or coarse if the scoring is no finer.</summary>
    public static Dictionary<string, string> Names(IEnumerable<string> texts)
    {
        var (names, coarse) = (new Dictionary<string, string>(), new Dictionary<string, string>());
        foreach (var text in texts.Distinct())
        {
            if (SleepStages.Parse(text) is { } stage)
            {
                names[text] = stage;
            }
            else if (CoarseStages.Parse(text) is { } wide)
            {
                coarse[text] = wide;
            }
        }

        var present = names.Values.Concat(coarse.Values).ToHashSet();
        var isScoring = present.Overlaps(["W", "REM", "NREM"]) || present.IsSupersetOf(["Light", "Deep"]);
        foreach (var (text, name) in coarse)
        {
            if (isScoring && !present.Any(other => CoarseStages.Clashes(name, other)))
            {
                names[text] = name;
            }
        }
        return names;
    }

    /// <summary>The stages and the other annotations, each in order of onset.</summary>
    public static (List<Annotation> Stages, List<Annotation> Events) Split(IReadOnlyList<Annotation> notes)
    {
        var names = Names(notes.Select(note => note.Text));
        var isStage = notes.OrderBy(note => note.OnsetS).ToLookup(note => names.ContainsKey(note.Text));
        return ([.. isStage[true]], [.. isStage[false]]);
    }

    /// <summary>Spells out short codes that stand among stages, and gives lengths to stages that are marked as points.</summary>
    public static List<Annotation> Settle(IReadOnlyList<Annotation> notes, double epochS)
    {
        var (stages, events) = Split(WithShortCodes(WithMarkersAsPoints(notes), epochS));
        return [.. events.Concat(WithLengths(stages, epochS)).OrderBy(note => note.OnsetS)];
    }

    /// <summary><paramref name="usualS"/> if the stages last whole such epochs, else the longest that fits.</summary>
    public static double EpochS(IReadOnlyList<Annotation> stages, double usualS)
    {
        // The end of the recording may cut the last one short, and a pause a few others.
        var lengths = stages.SkipLast(stages.Count > 2 ? 1 : 0).Select(note => note.DurationS).ToList();
        bool Fits(double epochS) => lengths.Count(length => IsMultiple(length, epochS)) >= 0.8 * lengths.Count;
        double[] shorter = [30, 20, 15, 10, 6, 5, 4, 2, 1];
        var candidates = shorter.Where(epochS => epochS < usualS && lengths.Min(length => (double?)length) <= 20 * epochS);
        return candidates.Prepend(usualS).FirstOrDefault(Fits, usualS);
    }

    // BrainVision gives a point the length of one sample, and its exports keep that.
    public static bool IsPoint(Annotation stage, double epochS) => stage.DurationS < Math.Min(SlackS, epochS / 2);

    public static bool IsMultiple(double seconds, double epochS) => Math.Abs(Math.IEEERemainder(seconds, epochS)) <= SlackS;

    // Some programs give every marker a second. Stages that all last as little, and lie far apart, are such markers.
    private static IReadOnlyList<Annotation> WithMarkersAsPoints(IReadOnlyList<Annotation> notes)
    {
        var stages = Split(notes).Stages;
        var areMarkers = stages.Count > 2
            && stages.All(note => note.DurationS == stages[0].DurationS && note.DurationS is > SlackS and <= LongestMarkerS)
            && stages.Zip(stages.Skip(1)).All(pair => pair.Second.OnsetS - pair.First.OnsetS >= LeastMarkerStepS);
        bool IsMarker(Annotation note) =>
            note.DurationS == stages[0].DurationS
            && (SleepStages.Parse(note.Text, amongStages: true) ?? CoarseStages.Parse(note.Text)) is not null;
        return areMarkers ? [.. notes.Select(note => IsMarker(note) ? note with { DurationS = 0 } : note)] : notes;
    }

    // "R" or "S1" may be an event. It is a stage where it fills the holes that the sure stages leave.
    private static IReadOnlyList<Annotation> WithShortCodes(IReadOnlyList<Annotation> notes, double epochS)
    {
        var (sure, others) = Split(notes);
        if (sure.Count == 0)
        {
            return notes;
        }

        var onsets = sure.ConvertAll(note => note.OnsetS);
        var arePoints = sure.All(note => IsPoint(note, epochS));
        var gridS = EpochS(WithLengths(sure, epochS), epochS);
        bool FillsHole(Annotation note)
        {
            var before = sure.ElementAtOrDefault(onsets.LastAtMost(note.OnsetS + SlackS));
            var isCovered = before is not null && note.OnsetS < before.OnsetS + Math.Max(before.DurationS - SlackS, SlackS);
            var isShaped = arePoints
                ? IsPoint(note, epochS) && IsMultiple(note.OnsetS - (before ?? sure[0]).OnsetS, gridS)
                : note.DurationS > SlackS && IsMultiple(note.DurationS, gridS);
            return isShaped && !isCovered;
        }

        var spelt = new Dictionary<string, string>();
        foreach (var same in others.GroupBy(note => note.Text))
        {
            if (SleepStages.Parse(same.Key, amongStages: true) is { } stage && 2 * same.Count(FillsHole) >= same.Count())
            {
                spelt[same.Key] = SleepStages.Text(stage, same.Key);
            }
        }
        return [.. notes.Select(note => note with { Text = spelt.GetValueOrDefault(note.Text, note.Text) })];
    }

    // Points that repeat a stage at a steady step mark each epoch, and may leave holes. Any others mark changes.
    private static List<Annotation> WithLengths(List<Annotation> stages, double epochS)
    {
        if (!stages.All(note => IsPoint(note, epochS)))
        {
            return stages.ConvertAll(note => IsPoint(note, epochS) ? note with { DurationS = 0 } : note);
        }

        stages = [.. stages.DistinctBy(note => (note.OnsetS, note.Text))];
        var steps = stages
            .Zip(stages.Skip(1), (one, next) => (Seconds: next.OnsetS - one.OnsetS, Repeats: one.Text == next.Text))
            .ToList();
        var medianS = steps.Select(step => step.Seconds).Order().ElementAtOrDefault((steps.Count - 1) / 2);
        var steady = steps.FindAll(step => Math.Abs(step.Seconds - medianS) <= SlackS);
        var marksEpochs = medianS <= Math.Max(60, epochS) && 2 * steady.Count >= steps.Count && steady.Any(step => step.Repeats);
        double LengthS(int index) => marksEpochs ? medianS : index < steps.Count ? steps[index].Seconds : epochS;
        return [.. stages.Select((note, index) => note with { DurationS = LengthS(index) })];
    }
}
