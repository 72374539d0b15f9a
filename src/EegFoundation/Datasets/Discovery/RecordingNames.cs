using System.Text.RegularExpressions;
using EegFoundation.Recordings;

namespace EegFoundation.Datasets.Discovery;

/// <summary>What a file's name says about it.</summary>
internal static partial class RecordingNames
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const string LabelWords =
        "hypnograms?|hypno|hyp|nsrr|profusion|sleepscoring|scoring|(?:sleep[-_ ]?)?stages?|staging|labels?|annotations?|events|(?:scorer|rater|expert)[-_ ]?[a-z0-9]+";

    /// <summary>Whether the name says that the file holds labels.</summary>
    public static bool IsLabels(string path) => LabelRole().IsMatch(WithoutExtensions(path));

    /// <summary>The name without its extension, and without an ending such as "-PSG", "-Hypnogram" or "_scorer2".</summary>
    public static string Stem(string path) => SignalRole().Replace(LabelRole().Replace(WithoutExtensions(path), ""), "");

    public static string Subject(string path) =>
        SubjectInStem().Match(Stem(path)) is { Success: true } match
            ? string.Join('-', match.Groups["subject"].Captures.Select(part => part.Value))
            : Stem(path);

    /// <summary>
    /// What a recording and its label files have in common: the stem, in Sleep-EDF without the scorer's letter at its end.
    /// </summary>
    public static string Night(string path) =>
        SubjectInStem().Match(Stem(path)).Groups["night"] is { Success: true } night ? night.Value : Stem(path);

    /// <summary>The name without an ending such as "_night2".</summary>
    public static string WithoutVisit(string subject) => Visit().Replace(subject, "");

    // Profusion appends its extension to the recording's, as in night.edf.XML.
    private static string WithoutExtensions(string path) =>
        Path.GetFileNameWithoutExtension(path) is var name && RecordingFormats.HasKnownExtension(name)
            ? Path.GetFileNameWithoutExtension(name)
            : name;

    [GeneratedRegex($"(?<=.)(?:[-_. ](?:{LabelWords}))+$", AnyCase)]
    private static partial Regex LabelRole();

    [GeneratedRegex("(?<=.)[-_. ](?:PSG|EEG)$", AnyCase)]
    private static partial Regex SignalRole();

    [GeneratedRegex(
        """
            ^(?: (?<night>(?<subject>(?:SC4|ST7)[0-9]{2})[0-9][A-Z])[A-Z0-9]       # Sleep-EDF
               | (?<subject>S[0-9]{3})R[0-9]{2}                                    # EEG Motor Movement/Imagery
               | (?<subject>sub-[A-Za-z0-9]+)_.*                                   # BIDS
               | (?<subject>shhs|mros|chat|wsc|cfs|sof|ccshs|homepap|abc|numom2b)[0-9]?-(?:.+-)?(?<subject>[a-z]*[0-9]{4,})  # NSRR's visits
               | (?<subject>chb[0-9]{2})[a-z]?_[0-9]{2}\+?                         # CHB-MIT
               | (?<subject>[a-z0-9]{8})_s[0-9]{3}_t[0-9]{3}                       # Temple University
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex SubjectInStem();

    [GeneratedRegex("(?<=.)[-_. ](?:night|ses|session|visit|run|day)[-_ ]?[0-9]+$", AnyCase)]
    private static partial Regex Visit();
}
