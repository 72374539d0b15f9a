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
    // The rows of the 10-05 system, whose half positions end in h; and the sites that Neuroscan's caps and clinics add.
    private const string Row = "(?:N?FP|AF[PF]?|FF[CT]|FCC?|FTT?|CCP|TTP|CPP?|TPP?|PPO|POO?|OI|[FTCPOI])";
    private const string Scalp = $"(?:{Row}(?:Z|(?:10|[1-9])H?)|(?:FT?|PO?)1[12]|NZ|CB[12Z]|C[34Z][P'])";
    private const string Reference = "(?:A1\\+?A2|M1\\+?M2|A12|[AM][12]|REF|LER?|CLE|AR|AVG?|CAR)";
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>
    /// The usual spelling: "EEG C3-A2" and "c3:m2" give "C3-M2", and "T3.." and "T3-REF" give "T7". Other labels are only
    /// trimmed.
    /// </summary>
    public static string Canonical(string label) =>
        Parse(label) is { } name && IsScalp(name.Electrode) ? name.ToString() : label.Trim();

    /// <summary>The label without padding dots and without the "EEG " before a name.</summary>
    public static string Bare(string label) => TypePrefix().Replace(label.Trim().TrimEnd('.', ' '), "");

    /// <summary>The usual spelling of a label whose reference is stated apart. One in the label itself comes first.</summary>
    public static string WithReference(string label, string? reference) =>
        reference is null || Parse(label)?.Reference is not null || AreSame(label, reference) ? Canonical(label)
        : Parse(label) is { } name && IsScalp(name.Electrode) ? $"{name.Electrode}-{reference}"
        : label.Contains('-') ? label.Trim()
        : $"{label.Trim()}-{reference}";

    /// <summary>The usual spelling of a stated reference; null for the common one, and for what is no name.</summary>
    public static string? AsReference(string text) => Word().IsMatch(Bare(text)) ? ReferenceNamed(Bare(text)) : null;

    public static bool AreSame(string one, string other) =>
        Bare(Canonical(one)).Equals(Bare(Canonical(other)), StringComparison.OrdinalIgnoreCase);

    public static Derivation? Parse(string label)
    {
        var bare = Bare(label);

        // The MIT-BIH polysomnograms write "EEG (C4-A1)".
        var match = Pair().Match(bare is ['(', .. var inner, ')'] ? inner : bare);
        match = match.Success || IsOtherKind(bare) || Eye().IsMatch(bare) ? match : SiteAndOtherReference().Match(bare);
        return match.Success ? new Derivation(Modern(match.Groups[1].Value), ReferenceNamed(match.Groups[2].Value)) : null;
    }

    public static bool IsScalp(string electrode) => ScalpOnly().IsMatch(electrode);

    /// <summary>Whether it names a site on the scalp, under any reference.</summary>
    public static bool IsSite(string label) => Parse(label) is { } name && IsScalp(name.Electrode);

    public static bool SaysEeg(string label) => label.TrimStart().StartsWith("EEG", StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether "EEG" stands before a name, as a word of its own.</summary>
    public static bool HasPrefix(string label) => TypePrefix().IsMatch(label.Trim());

    public static bool IsOtherKind(string label) => OtherKind().IsMatch(Bare(label));

    /// <summary>As far as one label can tell; <see cref="EegChannels"/> looks at a whole recording.</summary>
    public static bool IsEeg(string label) =>
        Parse(label) is not null ? IsSite(label) : SaysEeg(label) && !IsOtherKind(label) && !Eye().IsMatch(Bare(label));

    private static string? ReferenceNamed(string text)
    {
        var reference = Modern(text);
        return reference is "" or "REF" or "REFERENCE" or "COMMON" or "NONE" ? null : reference;
    }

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
            "A1A2" or "A12" or "M1M2" or "LER" or "CLE" => "LE",
            "AR" or "AV" or "CAR" or "AVERAGE" => "AVG",
            [.. var site, 'H'] when IsScalp(site) => site.Replace("FP", "Fp") + "h",
            var other => other.Replace('Z', 'z').Replace("FP", "Fp"),
        };

    [GeneratedRegex(@"^EEG[ _:.-]+(?=\S)", AnyCase)]
    private static partial Regex TypePrefix();

    [GeneratedRegex($@"^({Scalp}|[AM][12])\.*(?: ?[-:/_–]? ?({Scalp}|{Reference})(?:-[0-9])?)?$", AnyCase)]
    private static partial Regex Pair();

    [GeneratedRegex($"^{Scalp}$", AnyCase)]
    private static partial Regex ScalpOnly();

    [GeneratedRegex($@"^({Scalp})\.* ?[-:/–] ?([A-Z][A-Z0-9]*)$", AnyCase)]
    private static partial Regex SiteAndOtherReference();

    [GeneratedRegex("^[A-Z][A-Z0-9+]*$", AnyCase)]
    private static partial Regex Word();

    // The AASM's eye electrodes, unless they are part of a numbered cap.
    [GeneratedRegex(@"\bE[12]\b", AnyCase)]
    private static partial Regex Eye();

    // Some amplifiers put "EEG" before every input, as in "EEG EKG1-REF". Short words count only when they stand alone.
    [GeneratedRegex(
        @"EOG|EMG|E[CK]G|RESP|PHOTIC|MARK|EVENT|TRIG|STATUS|IMP[EÉ]D|OFFSET|QUALITY|S[AP]O2|PULSE|PLETH|FLOW|SNOR|^REF$"
            + @"|^EXG[0-9]"
            + @"|(?<![A-Z])(?:[LR][OUL]C|PG|[HV]EO|EYE|CHIN|LEG|OFF|IMP|SAT|DC|AUX|MISC|SPARE|STIM?|TRG|GSR|GND|IBI)(?![A-Z])",
        AnyCase)]
    private static partial Regex OtherKind();
}
