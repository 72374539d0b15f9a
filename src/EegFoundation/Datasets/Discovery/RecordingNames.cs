using System.Text.RegularExpressions;
using EegFoundation.Recordings;

namespace EegFoundation.Datasets.Discovery;

/// <summary>What a file's name says about it.</summary>
internal static partial class RecordingNames
{
    public const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    public const string LabelWords =
        "hypnograms?|hypno|hyp|nsrr|profusion|sleepscoring|scoring|(?:sleep[-_ ]?)?stages?|staging|labels?|annotations?|events"
        + "|(?:scorer|rater|expert)[-_ ]?[a-z0-9]+";

    /// <summary>Whether the name says that the file holds labels.</summary>
    public static bool IsLabels(string path) => LabelRole().IsMatch(WithoutExtensions(path));

    /// <summary>The name without its extension, and without an ending such as "-PSG", "-Hypnogram" or "_scorer2".</summary>
    public static string Stem(string path) =>
        SignalRole().Replace(LabelRole().Replace(WithoutExtensions(FifRole().Replace(path, "")), ""), "");

    /// <summary>The person, as the data set that names its files in this way defines them; else the stem.</summary>
    public static string Subject(string path) => Person(FirstSubject(path));

    /// <summary>The subject that release 0.1 read from the name. Its models and configs know people by it.</summary>
    public static string FirstSubject(string path) => SubjectIn(SubjectInStem().Match(Stem(path))) ?? Stem(path);

    /// <summary>The person behind a name that may stand for only one of their recordings.</summary>
    public static string Person(string subject) =>
        subject == "chb21" ? "chb01" // CHB-MIT recorded her again after a year and a half
        : SubjectIn(PersonInSubject().Match(subject)) ?? subject;

    /// <summary>
    /// What a recording and its label files have in common: the stem, in Sleep-EDF without the scorer's letter at its end.
    /// </summary>
    public static string Night(string stem) =>
        SubjectInStem().Match(stem).Groups["night"] is { Success: true } night ? night.Value : stem;

    /// <summary>The name without an ending such as "_night2", or a second number as in "17_204".</summary>
    public static string WithoutVisit(string subject) => Visit().Replace(subject, "");

    private static string? SubjectIn(Match match) =>
        match.Success ? string.Join('-', match.Groups["subject"].Captures.Select(part => part.Value)) : null;

    // Profusion appends its extension to the recording's, as in night.edf.XML.
    private static string WithoutExtensions(string path)
    {
        var name = Path.GetFileNameWithoutExtension(path);
        return RecordingFormats.HasKnownExtension(name) ? Path.GetFileNameWithoutExtension(name) : name;
    }

    [GeneratedRegex($"(?<=.)(?:[-_. ](?:{LabelWords}))+$", AnyCase)]
    private static partial Regex LabelRole();

    // The endings that MNE asks for. In other formats they stay, since stores and models know their subjects with them.
    [GeneratedRegex(@"(?<=[^/\\])(?:_split-0*1)?(?:[-_.](?:raw|t?sss|meg|eeg))+(?=\.fif(?:\.gz)?$)", AnyCase)]
    private static partial Regex FifRole();

    [GeneratedRegex("(?<=.)[-_. ](?:PSG|EEG)$", AnyCase)]
    private static partial Regex SignalRole();

    [GeneratedRegex(
        """
            ^(?: (?<night>(?<subject>(?:SC4|ST7)[0-9]{2})[0-9][A-Z])[A-Z0-9]       # Sleep-EDF
               | (?<subject>S[0-9]{3})R[0-9]{2}                                    # EEG Motor Movement/Imagery
               | (?<subject>sub-[A-Za-z0-9]+)_.*                                   # BIDS
               | (?<subject>shhs|mros|chat|wsc|cfs|sof|ccshs|homepap|abc|numom2b)
                 [0-9]?-(?:.+-)?(?<subject>[a-z]*[0-9]{4,})                        # NSRR's visits
               | (?<subject>chb[0-9]{2})[a-z]?_[0-9]{2}\+?                         # CHB-MIT
               | (?<subject>[a-z0-9]{8})_s[0-9]{3}_t[0-9]{3}                       # Temple University
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex SubjectInStem();

    [GeneratedRegex(
        """
            ^(?: (?<subject>[a-z][a-z0-9]+)-(?:visit[0-9]+|baseline|followup|month[0-9]+)-(?<subject>[a-z]*[0-9]{4,})  # NSRR
               | (?<subject>(?:sc4|st7)[0-9]{2})[0-9][a-z]0                        # the first Sleep-EDF
               | (?<subject>sub-[A-Za-z0-9+]+)_.*                                  # BIDS, with a plus in a label
               | (?<subject>ucddb[0-9]{3})_.*                                      # UCDDB's Holter files
               | (?<subject>slp[0-9]{2})[abx]                                      # the MIT-BIH polysomnograms
               | (?<subject>PN[0-9]{2})-[0-9.-]+                                   # Siena
               | (?<subject>Subject[0-9]{2})_[12]                                  # EEG During Mental Arithmetic
               | (?<subject>A0[1-9])[TE] | (?<subject>B0[1-9])0[1-5][TE]           # BCI Competition IV 2a and 2b
               | (?<subject>aaa[a-z]{5})_.*                                        # Temple University's other corpora
               | (?:bckg|gped|pled|spsw)_(?<subject>[0-9]{3})_a_[0-9]*             # its events' evaluation set
               | (?<subject>[0-9]{8})_s[0-9]{2,3}_[at][0-9]{2,3}                   # and its early releases
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex PersonInSubject();

    [GeneratedRegex("(?<=.)[-_. ](?:night|ses|session|visit|run|day)[-_ ]?[0-9]+$|(?<=[0-9])_[0-9]+$", AnyCase)]
    private static partial Regex Visit();
}
