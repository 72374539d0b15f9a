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
    /// more often an event, so it counts only after a word such as "stage", or <paramref name="amongStages"/>. A bare number
    /// never does.
    /// </summary>
    public static string? Parse(string text, bool amongStages = false)
    {
        var (word, named) = Word(text);
        return (word, Named: named, Known: named || amongStages) switch
        {
            _ when text.EndsWith(" -1", StringComparison.Ordinal) || text.EndsWith(" -2", StringComparison.Ordinal) =>
                named ? Unscored : null,
            ("w" or "wake" or "awake" or "wakefulness" or "eveil" or "wach" or "vigilia" or "veglia", _, _)
                or ("wk" or "s0" or "n0", _, true)
                or ("0", true, _) => nameof(SleepStage.W),
            ("n1" or "nrem1" or "nonrem1", _, _) or ("s1", _, true) or ("1", true, _) => nameof(SleepStage.N1),
            ("n2" or "nrem2" or "nonrem2", _, _) or ("s2", _, true) or ("2", true, _) => nameof(SleepStage.N2),
            ("n3" or "n4" or "nrem3" or "nrem4" or "nonrem3" or "nonrem4" or "sws", _, _)
                or ("s3" or "s4", _, true)
                or ("3" or "4" or "34", true, _) => nameof(SleepStage.N3),
            ("rem", _, _) or ("r", _, true) => nameof(SleepStage.REM),
            ("movementtime" or "unscored" or "notscored", _, _)
                or ("m" or "mt" or "movement" or "a" or "art" or "artefact" or "artifact" or "l", _, true)
                or ("u" or "uns" or "unknown" or "indeterminate" or "na" or "nan" or "null", _, true) => Unscored,
            ("", _, true) when text.Contains('?') || (!named && text.Trim('-', ' ').Length == 0) => Unscored,
            _ => null,
        };
    }

    /// <summary>A text's folded word without "stage" or "sleep" around it, and whether such a word came first.</summary>
    public static (string Word, bool Named) Word(string text)
    {
        // NSRR appends "|code", EDF+ "@@channel", and BrainVision puts the marker's type first.
        var bare = text.Split("@@")[0].Split('|')[0];
        var word = TextFile.Fold(bare.Split('/') is ["Comment" or "Stage" or "SleepStage", var comment] ? comment : bare);
        var prefix = Array.Find(["sleepstage", "schlafstadium", "stadium", "stage", "stade", "sleep"], start =>
            word.StartsWith(start, StringComparison.Ordinal));
        word = word[(prefix?.Length ?? 0)..];
        return (word.Length > 5 && word.EndsWith("sleep", StringComparison.Ordinal) ? word[..^5] : word, prefix is not null);
    }

    /// <summary>Whether a text of N3 is stage 4 of Rechtschaffen and Kales.</summary>
    public static bool IsFourth(string text) => Word(text).Word is "4" or "s4" or "n4" or "nrem4" or "nonrem4";

    /// <summary>
    /// The annotation text of a stage that a file calls <paramref name="spelling"/>. Where the name would lose what a user may
    /// want as a class, the spelling follows it, as in <c>N3|S4</c> and <c>unscored|Movement</c>.
    /// </summary>
    public static string Text(string stage, string spelling)
    {
        var saysMore = stage == Unscored
            ? Word(spelling).Word is not ("" or Unscored or "na" or "nan" or "null")
            : IsFourth(spelling);
        return saysMore && !spelling.Contains('|') ? $"{stage}|{spelling}" : stage;
    }

    /// <summary>The spelling that <see cref="Text"/> kept; any other text as it is.</summary>
    public static string Spelling(string text) =>
        text.Split('|', 2) is [nameof(SleepStage.N3) or Unscored, var spelling] ? spelling : text;

    /// <summary>The stage as Sleep-EDF writes it.</summary>
    public static string AnnotationText(SleepStage stage) => $"Sleep stage {"W123R"[(int)stage]}";
}
