namespace EegFoundation.Recordings.Wfdb;

/// <summary>The two ways in which PhysioNet's data sets keep sleep stages in MIT annotations.</summary>
internal static class MitStages
{
    private const double EpochS = 30, SlackS = 1e-6;

    /// <summary>PhysioNet 2018 notes a stage when it changes, and the last one holds to the record's end.</summary>
    public static List<Annotation> WithLengths(List<Annotation> notes, double? endS)
    {
        var (lasting, nextS) = (new List<Annotation>(notes), endS);
        for (var index = notes.Count - 1; index >= 0; index--)
        {
            var note = notes[index];
            if (ChangeTo(note) is not null)
            {
                lasting[index] = note with { DurationS = nextS >= note.OnsetS ? nextS.Value - note.OnsetS : EpochS };
                nextS = note.OnsetS;
            }
        }
        return lasting;
    }

    /// <summary>The stages under their usual names, less the part of an epoch in which the record ends.</summary>
    public static List<Annotation> FromChanges(List<Annotation> notes)
    {
        var isStage = notes.ToLookup(note => ChangeTo(note) is not null);
        var stages = isStage[true].Select(note => note with { Text = SleepStages.Text(ChangeTo(note)!, note.Text) }).ToList();
        if (stages is [.., var last])
        {
            stages[^1] = last with { DurationS = EpochS * Math.Floor((last.DurationS + SlackS) / EpochS) };
        }
        return [.. stages.Where(stage => stage.DurationS > 0), .. isStage[false]];
    }

    /// <summary>
    /// The MIT-BIH polysomnograms have a note for each epoch: its stage, and then the codes of the events somewhere in it.
    /// </summary>
    public static List<Annotation> FromEpochNotes(List<Annotation> notes, double rateHz)
    {
        // Cardiology uses the same extension for changes of the ST segment.
        if (2 * notes.Count(note => StageOf(note.Text.Split(' ')[0]) is not null) <= notes.Count)
        {
            return notes;
        }

        IEnumerable<Annotation> Parts(Annotation note)
        {
            var words = note.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (words is not [var first, .. var events] || StageOf(first) is not { } stage)
            {
                return [note];
            }

            // The first epoch's note stands at sample 1, since notes at 0 describe the file.
            var onsetS = Math.Round(note.OnsetS * rateHz) == 1 ? 0 : note.OnsetS;
            return events.Distinct().Prepend(SleepStages.Text(stage, first)).Select(text => new Annotation(onsetS, EpochS, text));
        }
        return [.. notes.SelectMany(Parts)];
    }

    private static string? ChangeTo(Annotation note) => note.Text == "R" ? nameof(SleepStage.REM) : SleepStages.Parse(note.Text);

    private static string? StageOf(string word) =>
        word is "W" or "1" or "2" or "3" or "4" or "R" or "M" or "MT" or "?" ? SleepStages.Parse($"stage {word}") : null;
}
