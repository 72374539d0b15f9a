using System.Text.RegularExpressions;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Wfdb;

/// <summary>A record of PhysioNet's WFDB: a text header, and the signal files that it names.</summary>
[ConfigName("wfdb")]
internal sealed partial class WfdbFormat : RecordingReader
{
    public override IReadOnlyList<string> Extensions { get; } = [WfdbHeader.Extension];

    public override bool Recognizes(string path, ReadOnlySpan<byte> head) =>
        path.EndsWith(WfdbHeader.Extension, StringComparison.OrdinalIgnoreCase)
        && CommentOrRecordLine().IsMatch(TextFile.Decode(head));

    public override Recording Open(string path) => WfdbReader.Open(path);

    public override IEnumerable<string> Companions(string path)
    {
        var header = new WfdbHeader(path);
        return [.. header.SignalsByFile().Select(signals => header.PathOf(signals[0]))];
    }

    [GeneratedRegex(@"\A\s*(?:#|\S+[ \t]+[0-9])")]
    private static partial Regex CommentOrRecordLine();
}
