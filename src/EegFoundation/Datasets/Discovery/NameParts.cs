using System.Text.RegularExpressions;

namespace EegFoundation.Datasets.Discovery;

/// <summary>Tells the words of a name that give its role or occasion from those that say whose it is.</summary>
internal static partial class NameParts
{
    private const RegexOptions AnyCase = RecordingNames.AnyCase;
    private const string Gap = "[-_. ]";
    private const string SignalWords = "psgs?|eegs?|edfs?|raw(?:_t?sss)?|signals?|recordings?|records?|data|polysomnography";
    private const string LabelWords =
        RecordingNames.LabelWords
        + "|hypnogram(?:aasm|r&?k)|scorings|scores?|scored|annots?|stg|sco|base|aasm|r&?k|consensus|sleep[-_ ]?profile"
        + "|arousals?|seizures?|(?:spindles|kcomplexes)(?:_e[0-9])?";
    private const string Occasions = "night|nap|ses|session|visit|run|day|week|month|year|part|block|trial";
    private const string Conditions = $"rest(?:ing)?(?:{Gap}?state)?|task|eyes{Gap}?(?:open|closed)";

    /// <summary>Whether a name, such as "psg" or "hypnogram_scorer1", says only what the file or folder holds.</summary>
    public static bool IsRoleOnly(string name) => RoleOnly().IsMatch(name);

    /// <summary>Whether a name, such as "night2", says only which of somebody's recordings it is.</summary>
    public static bool IsOccasionOnly(string name) => OccasionOnly().IsMatch(name);

    /// <summary>Whether a name is a date, perhaps with a time, as amplifiers name their files.</summary>
    public static bool IsDate(string name) => Date().IsMatch(name);

    /// <summary>Whether the words could tell one of somebody's recordings from another.</summary>
    public static bool MayBeOccasion(string words) => OccasionHint().IsMatch(EpochLength().Replace(words, ""));

    /// <summary>Whether a folder is named like one person, as "p01" and "Subject 3" are.</summary>
    public static bool IsPerson(string folder) => Person().IsMatch(folder);

    /// <summary>The form in which a recording's stem is compared with a label file's.</summary>
    public static string Key(string stem) =>
        Gaps().Replace(RecordingNames.Night(SignalEnding().Replace(stem, "")), "_").ToUpperInvariant();

    /// <summary>A label file's stem without the usual words before and after the recording's name.</summary>
    public static string WithoutLabelWords(string stem) => LabelEnds().Replace(stem, "");

    /// <summary>The name without a visit, and without words after its number, as in "p01_rest" and "H S1 EC".</summary>
    public static string WithoutCondition(string name) => Condition().Replace(RecordingNames.WithoutVisit(name), "");

    /// <summary>The folders between <paramref name="root"/> and a file below it, from the outermost.</summary>
    public static string[] Folders(string root, string path) =>
        Path.GetRelativePath(root, path).Split(Path.DirectorySeparatorChar)[..^1];

    [GeneratedRegex($"^(?:{SignalWords}|{LabelWords}|sleep)(?:{Gap}+(?:{SignalWords}|{LabelWords}|sleep))*$", AnyCase)]
    private static partial Regex RoleOnly();

    [GeneratedRegex(
        $"^(?:(?:{Occasions}|{Conditions}){Gap}?[0-9]*|ses-[a-z0-9]+|pre|post|baseline|follow{Gap}?up)$",
        AnyCase)]
    private static partial Regex OccasionOnly();

    [GeneratedRegex($"[0-9]|{Occasions}|baseline|follow|retest|second|(?<![a-z])(?:[a-z]|i+|pre|post)(?![a-z])", AnyCase)]
    private static partial Regex OccasionHint();

    [GeneratedRegex($"^(?:(?:p|s|pt|pat|id|sub|subj|subject|patient|participant){Gap}?[0-9]+|sub-[a-z0-9]+)$", AnyCase)]
    private static partial Regex Person();

    [GeneratedRegex($"(?<=.)(?:{Gap}+(?:{SignalWords}))+$", AnyCase)]
    private static partial Regex SignalEnding();

    [GeneratedRegex($"^(?:(?:{LabelWords}){Gap}+)+(?=.)|(?<=.)(?:(?:{Gap}+|(?<=[0-9]))(?:{LabelWords}))+$", AnyCase)]
    private static partial Regex LabelEnds();

    [GeneratedRegex($"(?<=[0-9])(?:{Gap}+[a-z]{{2,}}[0-9]?)+$|(?<=.){Gap}(?:pre|post|baseline|follow{Gap}?up|retest)$", AnyCase)]
    private static partial Regex Condition();

    [GeneratedRegex($"^(?:19|20)[0-9]{{2}}{Gap}?(?:0[1-9]|1[0-2]){Gap}?[0-3][0-9](?:[-_. T]?[0-9]{{2}}){{0,3}}$")]
    private static partial Regex Date();

    [GeneratedRegex("[0-9]+_?s(?:ec)?(?![a-z0-9])", AnyCase)]
    private static partial Regex EpochLength();

    [GeneratedRegex($"{Gap}+")]
    private static partial Regex Gaps();
}
