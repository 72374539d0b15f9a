namespace EegFoundation.Recordings;

/// <summary>Sleep stages as files spell them.</summary>
internal static class SleepStages
{
    public const string Unscored = "unscored";
    public const string UnscoredText = "Sleep stage ?";

    /// <summary>The stages' names, in the order of <see cref="SleepStage"/>.</summary>
    public static IReadOnlyList<string> Names { get; } = Enum.GetNames<SleepStage>();

    /// <summary>One of <see cref="Names"/>, or <see cref="Unscored"/>; null if the text is no stage.</summary>
    public static string? Parse(string text)
    {
        var compact = string.Concat(text.Where(letter => letter is not (' ' or '_' or '-'))).ToUpperInvariant();
        var prefix = Array.Find(["SLEEPSTAGE", "STAGE"], word => compact.StartsWith(word, StringComparison.Ordinal));

        // A bare digit or letter such as "1" or "R" is more often an event code, so it needs the prefix.
        return (compact[(prefix?.Length ?? 0)..], prefix is not null) switch
        {
            ("W" or "WAKE", _) or ("0", true) => nameof(SleepStage.W),
            ("N1" or "NREM1", _) or ("1", true) => nameof(SleepStage.N1),
            ("N2" or "NREM2", _) or ("2", true) => nameof(SleepStage.N2),
            ("N3" or "N4" or "NREM3" or "NREM4", _) or ("3" or "4", true) => nameof(SleepStage.N3),
            ("REM", _) or ("R", true) => nameof(SleepStage.REM),
            ("MOVEMENTTIME" or "UNSCORED", _) or ("?", true) => Unscored,
            _ => null,
        };
    }

    /// <summary>The stage as Sleep-EDF writes it.</summary>
    public static string AnnotationText(SleepStage stage) => $"Sleep stage {"W123R"[(int)stage]}";
}
