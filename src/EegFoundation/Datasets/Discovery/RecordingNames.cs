using System.Text.RegularExpressions;

namespace EegFoundation.Datasets.Discovery;

/// <summary>What a file's name says about it.</summary>
internal static partial class RecordingNames
{
    public static bool IsHypnogram(string path) =>
        Path.GetFileNameWithoutExtension(path).EndsWith("-Hypnogram", StringComparison.OrdinalIgnoreCase);

    /// <summary>The name without its extension and without "-PSG" or "-Hypnogram".</summary>
    public static string Stem(string path) => Role().Replace(Path.GetFileNameWithoutExtension(path), "");

    public static string Subject(string path) =>
        SubjectInStem().Match(Stem(path)) is { Success: true } match ? match.Groups["subject"].Value : Stem(path);

    /// <summary>A Sleep-EDF stem without its last character, which names a hypnogram's scorer; else null.</summary>
    public static string? SleepEdfNight(string path) =>
        SubjectInStem().Match(Stem(path)).Groups["night"] is { Success: true } night ? night.Value : null;

    [GeneratedRegex("(?<=.)-(?:PSG|Hypnogram)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Role();

    // Sleep-EDF (SC4ssN.., ST7ssN..), then the EEG Motor Movement/Imagery Dataset (SsssRrr).
    [GeneratedRegex("^(?:(?<night>(?<subject>(?:SC4|ST7)[0-9]{2})[0-9][A-Z])[A-Z0-9]|(?<subject>S[0-9]{3})R[0-9]{2})$")]
    private static partial Regex SubjectInStem();
}
