using System.Text.RegularExpressions;

namespace EegFoundation.Recordings;

/// <summary>What a channel's label says about it.</summary>
internal static partial class ChannelName
{
    private const string Scalp = "(?:FP|AF|FT|FC|TP|CP|PO|F|T|C|P|O|I)(?:Z|10|[1-9])";
    private const string Reference = "(?:[AM][12]|A1A2|M1M2|A12|REF|LE|AR|AVG?|CAR)";
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>The usual spelling: "EEG Fpz-Cz" gives "Fpz-Cz" and "Fc5." gives "FC5". Other labels are only trimmed.</summary>
    public static string Canonical(string label)
    {
        var bare = Bare(label);
        return Derivation().IsMatch(bare) ? bare.ToUpperInvariant().Replace('Z', 'z').Replace("FP", "Fp") : label.Trim();
    }

    /// <summary>The label without padding dots and without the "EEG " before a name.</summary>
    public static string Bare(string label) => TypePrefix().Replace(label.Trim().TrimEnd('.', ' '), "");

    public static bool IsEeg(string label)
    {
        var bare = Bare(label);
        return Derivation().IsMatch(bare) || (label.TrimStart().StartsWith("EEG", StringComparison.OrdinalIgnoreCase)
            && !ReferenceOnly().IsMatch(bare) && !OtherKind().IsMatch(bare));
    }

    [GeneratedRegex(@"^EEG[ _:-]+(?=\S)", AnyCase)]
    private static partial Regex TypePrefix();

    [GeneratedRegex($"^{Scalp}(?: ?[-:/_]? ?(?:{Scalp}|{Reference})(?:-[0-9])?)?$", AnyCase)]
    private static partial Regex Derivation();

    [GeneratedRegex($"^{Reference}(?:[-:/_]{Reference})?$", AnyCase)]
    private static partial Regex ReferenceOnly();

    // Some amplifiers put "EEG" before every input, as in "EEG EKG1-REF".
    [GeneratedRegex(@"EOG|EMG|E[CK]G|RESP|PHOTIC|MARK|EVENT|TRIG|STATUS|IMP[EÉ]D|\b(?:LOC|ROC|CHIN)\b", AnyCase)]
    private static partial Regex OtherKind();
}
