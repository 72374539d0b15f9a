using EegFoundation.Runtime;

namespace EegFoundation.Recordings;

/// <summary>The stages of scorings with fewer than five, such as Wake, NREM and REM.</summary>
internal static class CoarseStages
{
    public const string Sleep = "Sleep";

    private const string Deep = "Deep";

    private static readonly Dictionary<string, string[]> Parts = new()
    {
        [Deep] = ["N3"],
        ["Light"] = ["N1", "N2"],
        ["NREM"] = ["N1", "N2", "N3"],
        [Sleep] = ["N1", "N2", "N3", "REM"],
    };

    private static readonly string[] Order = ["W", "N1", "N2", "Light", "N3", Deep, "NREM", "REM", Sleep];

    public static bool Includes(string? name) => name is not null && Parts.ContainsKey(name);

    /// <summary>The stage that a text would be in such a scoring; elsewhere these words are notes.</summary>
    public static string? Parse(string text) =>
        SleepStages.Word(text) switch
        {
            ("nrem" or "nonrem" or "nr", _) or ("n", true) => "NREM",
            ("light" or "core", _) => "Light",
            ("deep", _) => Deep,
            _ => TextFile.Fold(text.Split('/')[^1]) is "sleep" or "asleep" ? Sleep : null,
        };

    /// <summary>The coarse stages that take in all of <paramref name="stage"/>, the narrowest first.</summary>
    public static IEnumerable<string> Covering(string stage) =>
        Parts.Keys.Where(name => PartsOf(stage).All(Parts[name].Contains)).OrderBy(name => Parts[name].Length);

    /// <summary>Whether one scoring cannot have both, because <paramref name="other"/> belongs to a finer one.</summary>
    public static bool Clashes(string coarse, string other) =>
        other != coarse && (coarse == Deep ? other is "N1" or "N2" or "N3" : Covering(other).Contains(coarse));

    /// <summary>The distinct stages among <paramref name="names"/>, from wake to REM.</summary>
    public static List<string> InOrder(IEnumerable<string?> names) => [.. Order.Intersect(names.OfType<string>())];

    private static string[] PartsOf(string stage) => Parts.GetValueOrDefault(stage, [stage]);
}
