using System.Text.RegularExpressions;

namespace EegFoundation.Recordings;

/// <summary>An electrode and what it is measured against; without a reference, the recording's common one.</summary>
internal sealed record Derivation(string Electrode, string? Reference)
{
    public override string ToString() => Reference is null ? Electrode : $"{Electrode}-{Reference}";
}

/// <summary>What a channel's label says about it.</summary>
internal static partial class ChannelName
{
    private const string Scalp = "(?:FP|AF|FT|FC|TP|CP|PO|F|T|C|P|O|I)(?:Z|10|[1-9])";
    private const string Reference = "(?:A1\\+?A2|M1\\+?M2|A12|[AM][12]|REF|LE|AR|AVG?|CAR)";
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>
    /// The usual spelling: "EEG C3-A2" and "c3:m2" give "C3-M2", and "T3.." and "T3-REF" give "T7". Other labels are only
    /// trimmed.
    /// </summary>
    public static string Canonical(string label) =>
        Parse(label) is { } name && IsScalp(name.Electrode) ? name.ToString() : label.Trim();

    /// <summary>The label without padding dots and without the "EEG " before a name.</summary>
    public static string Bare(string label) => TypePrefix().Replace(label.Trim().TrimEnd('.', ' '), "");

    public static Derivation? Parse(string label) =>
        Pair().Match(Bare(label)) is { Success: true, Groups: var parts }
            ? new Derivation(
                Modern(parts[1].Value),
                Modern(parts[2].Value) is not ("" or "REF") and var reference ? reference : null)
            : null;

    public static bool IsScalp(string electrode) => ScalpOnly().IsMatch(electrode);

    public static bool IsEeg(string label) =>
        Parse(label) is { } name
            ? IsScalp(name.Electrode)
            : label.TrimStart().StartsWith("EEG", StringComparison.OrdinalIgnoreCase) && !OtherKind().IsMatch(Bare(label));

    // The 10-10 system renamed four electrodes, and the AASM manual the ear references.
    private static string Modern(string electrode) =>
        electrode.ToUpperInvariant().Replace("+", "") switch
        {
            "T3" => "T7",
            "T4" => "T8",
            "T5" => "P7",
            "T6" => "P8",
            "A1" => "M1",
            "A2" => "M2",
            "A1A2" or "A12" or "M1M2" => "LE",
            "AR" or "AV" or "CAR" => "AVG",
            var other => other.Replace('Z', 'z').Replace("FP", "Fp"),
        };

    [GeneratedRegex(@"^EEG[ _:-]+(?=\S)", AnyCase)]
    private static partial Regex TypePrefix();

    [GeneratedRegex($@"^({Scalp}|[AM][12])\.*(?: ?[-:/_–]? ?({Scalp}|{Reference})(?:-[0-9])?)?$", AnyCase)]
    private static partial Regex Pair();

    [GeneratedRegex($"^{Scalp}$", AnyCase)]
    private static partial Regex ScalpOnly();

    // Some amplifiers put "EEG" before every input, as in "EEG EKG1-REF".
    [GeneratedRegex(@"EOG|EMG|E[CK]G|RESP|PHOTIC|MARK|EVENT|TRIG|STATUS|IMP[EÉ]D|\b(?:LOC|ROC|CHIN)\b|^REF$", AnyCase)]
    private static partial Regex OtherKind();
}
