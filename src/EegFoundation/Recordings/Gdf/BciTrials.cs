namespace EegFoundation.Recordings.Gdf;

/// <summary>The trials of <see cref="BciCompetition"/>: a start, perhaps a mark of rejection there, and then a cue.</summary>
internal static class BciTrials
{
    /// <summary>Seconds from the cue for which the movement is imagined.</summary>
    public const double ImageryS = 4;

    private const string UnknownCue = "unknown_cue", Rejected = "rejected_";
    private static readonly string Start = GdfCodes.Text(GdfCodes.TrialStart), Rejection = GdfCodes.Text(GdfCodes.RejectedTrial);

    private static readonly Dictionary<string, string> Cues = new()
    {
        ["769"] = "left_hand",
        ["770"] = "right_hand",
        ["771"] = "feet",
        ["772"] = "tongue",
        ["783"] = UnknownCue,
    };

    /// <summary>The events, with each cue under its class's name, or as in <c>rejected_feet</c> in a rejected trial.</summary>
    public static List<Annotation> Labels(IReadOnlyList<Annotation> events)
    {
        var (labels, isRejected) = (new List<Annotation>(), false);
        foreach (var note in events.OrderBy(note => note.OnsetS).ThenBy(note => note.Text != Start))
        {
            isRejected = note.Text == Rejection || (isRejected && note.Text != Start);
            var prefix = isRejected ? Rejected : "";
            labels.Add(Cues.TryGetValue(note.Text, out var name) ? note with { Text = prefix + name } : note);
        }

        return labels;
    }

    public static IEnumerable<string> Remarks(IReadOnlyList<Annotation> events)
    {
        var texts = Labels(events).ConvertAll(note => note.Text);
        var rejected = texts.Count(text => text != Rejected + UnknownCue && IsRejected(text));
        if (rejected > 0)
        {
            yield return $"{rejected} trial(s) are marked as rejected (1023) and get no class; "
                + "data.labels.rename can give one to rejected_left_hand and the like.";
        }

        var unknown = texts.Count(IsUnknownCue);
        if (unknown > 0)
        {
            yield return $"{unknown} trial(s) have an unknown cue (783) and get no class; "
                + "the true labels, which are published apart as .mat files, are not read.";
        }
    }

    /// <summary>Whether a recording's distinct texts come from <see cref="Labels"/>.</summary>
    public static bool AreAmong(IReadOnlyList<string> texts) =>
        texts.Contains(Start) && texts.Any(text => Cues.ContainsValue(text) || IsRejected(text));

    /// <summary>Of a recording's distinct texts, those that may be classes: among such trials only the known cues.</summary>
    public static IEnumerable<string> ClassTexts(IReadOnlyList<string> texts) =>
        AreAmong(texts) ? texts.Where(text => text != UnknownCue && Cues.ContainsValue(text)) : texts;

    /// <summary>The code that a cue has in the file; null for any other text.</summary>
    public static string? CodeOf(string text) => Cues.FirstOrDefault(cue => cue.Value == text).Key;

    /// <summary>Whether it is the cue of a trial whose class is withheld, and so is there to be predicted.</summary>
    public static bool IsUnknownCue(string text) => text is UnknownCue or Rejected + UnknownCue;

    private static bool IsRejected(string text) =>
        text.StartsWith(Rejected, StringComparison.Ordinal) && Cues.ContainsValue(text[Rejected.Length..]);
}
