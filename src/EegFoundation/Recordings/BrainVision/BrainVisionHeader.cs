using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.BrainVision;

/// <summary>A <c>.vhdr</c> or <c>.ahdr</c> file, and the data and marker files that belong to it.</summary>
internal sealed class BrainVisionHeader
{
    private readonly string path;
    private readonly List<string> warnings;

    public BrainVisionHeader(string path, List<string> warnings)
    {
        (this.path, this.warnings, Keys) = (path, warnings, new IniFile(path));
        DataPath = Locate("DataFile", ".eeg", ".dat")
            ?? throw Error($"its data file '{Keys["DataFile"]}' is missing, and there is none with the header's own name");
        MarkerPath = Locate("MarkerFile", IsVAmp ? ".amrk" : ".vmrk");
        if (MarkerPath is null && Keys["MarkerFile"] is { } missing)
        {
            warnings.Add($"The marker file '{missing}' is missing, so there are no annotations.");
        }
    }

    public IniFile Keys { get; }

    public string DataPath { get; }

    public string? MarkerPath { get; }

    /// <summary>V-Amp's binary data holds one channel more than its header describes, after the others.</summary>
    public int UndescribedChannels => IsVAmp ? 1 : 0;

    // By the extension, since an ordinary header may name the V-Amp in its first line too.
    private bool IsVAmp => Path.GetExtension(path).Equals(".ahdr", StringComparison.OrdinalIgnoreCase);

    public IEnumerable<string> Files => new[] { path, DataPath, MarkerPath }.OfType<string>();

    public double RateHz =>
        Number("SamplingInterval") is >= 0.1 and <= 1e9 and var interval
            ? 1e6 / interval
            : throw Error("SamplingInterval must be a time in microseconds");

    public static bool Recognises(string head)
    {
        var line = TextFile.Fold(head.Split('\n', StringSplitOptions.TrimEntries).FirstOrDefault(IsContent) ?? "");
        var namesMaker = line.StartsWith("brainvision", StringComparison.Ordinal);
        return line.Contains(namesMaker ? "headerfile" : "dataexchangeheaderfile", StringComparison.Ordinal);
    }

    public EegFoundationException Error(string cause) => new($"{path}: {cause}.");

    public double? Number(string key) =>
        Keys[key] is { } text
            ? EdfText.Number(text) is >= 0 and var value
                ? value
                : throw Error($"{key} is {TextFile.Quote(text)}, which is no count or time")
            : null;

    /// <summary>The key's value as its place among <paramref name="choices"/>; the first is the format's default.</summary>
    public int Choice(string key, params string[] choices) =>
        Array.IndexOf(choices, Keys[key]?.ToUpperInvariant() ?? choices[0]) is >= 0 and var index
            ? index
            : throw Error($"{key} is {TextFile.Quote(Keys[key]!)}; only {string.Join(", ", choices)} can be read");

    public List<(string Label, string Reference, double Resolution, string Unit)> Channels()
    {
        var lines = Keys.Lists("Channel Infos").ToLookup(line => line.Key, line => line.Fields);
        if (lines.Count == 0 || Number("NumberOfChannels") != lines.Count)
        {
            throw Error($"NumberOfChannels is '{Keys["NumberOfChannels"]}', but {lines.Count} channels are described");
        }
        return
        [
            .. Enumerable
                .Range(1, lines.Count)
                .Select(number =>
                {
                    var fields = lines[$"CH{number}"].ToList() is [var only]
                        ? only
                        : throw Error($"Ch{number} must be described once");
                    var (resolution, unit) = (fields.ElementAtOrDefault(2) ?? "", fields.ElementAtOrDefault(3) ?? "");
                    return
                        (resolution.Length == 0 ? 1 : EdfText.Number(resolution)) is { } gain and not 0
                        && EdfText.Number(unit) is null
                        ? (fields[0], fields.ElementAtOrDefault(1) ?? "", gain, unit)
                        : throw Error($"the resolution of Ch{number} must be a number other than 0, with a point for decimals");
                }),
        ];
    }

    private static bool IsContent(string line) =>
        line is not ([] or [';' or '#', ..]) || TextFile.Fold(line).Contains("headerfile", StringComparison.Ordinal);

    // Renaming a set's files leaves the old names inside its header.
    private string? Locate(string key, params string[] extensions)
    {
        var stem = Path.GetFileNameWithoutExtension(path);
        var stated = Keys[key]?.Split('/', '\\')[^1].Replace("$b", stem);
        var named = stated is null ? null : SiblingFile.Find(path, stated);
        var own = (stated is null ? extensions : [Path.GetExtension(stated), .. extensions])
            .Select(extension => SiblingFile.Find(path, stem + extension))
            .FirstOrDefault(file => file is not null && file != Path.GetFullPath(path));
        if (named is not null && own is not null && named != own)
        {
            throw Error(
                $"{key} names '{stated}', but '{Path.GetFileName(own)}' is there too; "
                    + "correct that line, or remove one of the files");
        }
        if (named is null && own is not null && stated is not null)
        {
            warnings.Add($"'{stated}' is missing; the set seems renamed, so '{Path.GetFileName(own)}' is read.");
        }
        return named ?? own;
    }
}
