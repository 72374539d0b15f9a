namespace EegFoundation.Recordings.Fif;

/// <summary>MNE's annotations, which every part of a split recording repeats.</summary>
internal static class FifAnnotations
{
    /// <summary>In seconds from the first sample, which lies <paramref name="firstS"/> into the acquisition.</summary>
    public static List<Annotation> Read(FifFile file, FifInfo info, double firstS)
    {
        if (file.Blocks(BlockKind.Annotations).FirstOrDefault() is not { } block)
        {
            return [];
        }

        double[] Numbers(TagKind kind) => block.Find(kind) is { } tag ? file.Numbers(tag) : [];
        var (onsets, ends) = (Numbers(TagKind.Onsets), Numbers(TagKind.Ends));
        var texts = onsets.Length > 0 && block.Find(TagKind.Comment) is { } comment ? file.Names(comment) : [];
        if (ends.Length != onsets.Length || texts.Length != onsets.Length)
        {
            throw file.Error($"its annotations have {onsets.Length} onsets, {ends.Length} ends and {texts.Length} texts");
        }

        // As in MNE: with a date but no origin of their own, onsets count from the first sample already.
        var shiftS = (info.DateS, FifInfo.Seconds(Numbers(TagKind.MeasurementDate))) switch
        {
            (null, _) => -firstS,
            (_, null) => 0,
            ({ } dateS, { } originS) => Math.Round(originS - dateS, 6) - firstS,
        };

        // MNE allows a duration that is not a number, and means an instant.
        var notes = onsets
            .Select((onset, i) => new Annotation(onset + shiftS, double.IsNaN(ends[i]) ? 0 : ends[i] - onset, texts[i]))
            .ToList();
        return notes.Find(note => !RecordingChecks.HasValidTimes(note)) is { } odd
            ? throw file.Error($"an annotation cannot start at {odd.OnsetS} s and last {odd.DurationS} s")
            : notes;
    }
}
