using System.Text.RegularExpressions;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Fif;

/// <summary>The raw files of MNE and Neuromag, gzipped or not, in one part or several.</summary>
[ConfigName("fif")]
internal sealed partial class FifFormat : RecordingReader
{
    public override IReadOnlyList<string> Extensions { get; } = [".fif", ".fif.gz"];

    /// <summary>The header of the tag that identifies the file, which comes first.</summary>
    public static ReadOnlySpan<byte> Magic => [0, 0, 0, 100, 0, 0, 0, 31, 0, 0, 0, 20];

    /// <summary>What a sound FIF file holds in place of a recording, as a whole message; null for any other file.</summary>
    public static string? OtherContent(string path, byte[] head) =>
        FileReaders.For(path, head) is FifFormat ? RecordingFormats.Guarded(path, () => FifOutline.Of(path)).Refusal : null;

    public override bool Recognizes(string path, ReadOnlySpan<byte> head) =>
        head.StartsWith(Magic) || (head is [0x1F, 0x8B, ..] && GzippedName().IsMatch(path));

    public override Recording Open(string path) => FifReader.Open(path);

    public override IEnumerable<string> Companions(string path) => FifSplit.LaterParts(path);

    // MNE names the second part of a.fif.gz a.fif-1.gz.
    [GeneratedRegex(@"\.fif(?:(?:-[0-9]+)?\.gz)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex GzippedName();
}
