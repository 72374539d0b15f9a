using EegFoundation.Runtime;

namespace EegFoundation.Recordings;

/// <summary>Sleep stages as files spell them.</summary>
internal static class SleepStages
{
    public const string Unscored = "unscored";
    public const string UnscoredText = "Sleep stage ?";

    /// <summary>The stages' names, in the order of <see cref="SleepStage"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = Enum.GetNames<SleepStage>();

    /// <summary>
    /// One of <see cref="Names"/>, or <see cref="Unscored"/>; null if the text is no stage. A short code such as "R" or "S1" is
    /// more often
    /// an event, so it counts only after a word such as "stage", or <paramref name="amongStages"/>. A bare number never does.
    /// </summary>
    public static string? Parse(string text, bool amongStages = false)
    {
        // NSRR appends "|code", EDF+ "@@channel", and BrainVision puts the marker's type first.
        var word = TextFile.Fold(
            text.Split("@@")[0].Split('|')[0].Split('/') is var parts
            && parts is ["Comment" or "Stage" or "SleepStage", var comment]
                ? comment
                : string.Join('/', parts));
        var prefix = Array.Find(["sleepstage", "schlafstadium", "stadium", "stage", "stade", "sleep"], start =>
            word.StartsWith(start, StringComparison.Ordinal));
        word = word[(prefix?.Length ?? 0)..];
        word = word.Length > 5 && word.EndsWith("sleep", StringComparison.Ordinal) ? word[..^5] : word;
        return (word, Named: prefix is not null, Known: prefix is not null || amongStages) switch
        {
            _ when text.EndsWith(" -1", StringComparison.Ordinal) || text.EndsWith(" -2", StringComparison.Ordinal) => prefix
                is null
                ? null
                : Unscored,


            ("w" or "wake" or "awake" or "wakefulness" or "eveil" or "wach" or "vigilia" or "veglia", _, _)
            or
            ("wk" or "s0" or "n0", _, true)
            or ("0", true, _) => nameof(SleepStage.W),
            ("n1" or "nrem1" or "nonrem1", _, _) or ("s1", _, true) or ("1", true, _) => nameof(SleepStage.N1),
            ("n2" or "nrem2" or "nonrem2", _, _) or ("s2", _, true) or ("2", true, _) => nameof(SleepStage.N2),


            ("n3" or "n4" or "nrem3" or "nrem4" or "nonrem3" or "nonrem4" or "sws", _, _)
            or
            ("s3" or "s4", _, true)
            or ("3" or "4" or "34", true, _) => nameof(SleepStage.N3),
            ("rem", _, _) or ("r", _, true) => nameof(SleepStage.REM),
            ("movementtime" or "unscored" or "notscored", _, _)
            or (
                "m"
                    or "mt"
                    or "movement"
                    or "a"
                    or "art"
                    or "artefact"
                    or "artifact"
                    or "u"
                    or "uns"
                    or "unknown"
                    or "indeterminate"
                    or "na"
                    or "nan"
                    or "null"
                    or "l",
                _,
                true
            ) => Unscored,
            ("", _, true) when text.Contains('?') || (prefix is null && text.Trim('-', ' ').Length == 0) => Unscored,
            _ => null,
        };
    }

    /// <summary>The stage as Sleep-EDF writes it.</summary>
    public static string AnnotationText(SleepStage stage) => $"Sleep stage {"W123R"[(int)stage]}";
}
