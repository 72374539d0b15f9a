using EegFoundation.Runtime;

namespace EegFoundation.Recordings.BrainVision;

/// <summary>A BrainVision header, with its data and marker files.</summary>
[ConfigName("brainvision")]
internal sealed class BrainVisionFormat : RecordingReader
{
    public override IReadOnlyList<string> Extensions { get; } = [".vhdr", ".ahdr"];

    public override bool Recognizes(string path, ReadOnlySpan<byte> head) =>
        BrainVisionHeader.Recognises(TextFile.Decode(head.ToArray()));

    public override Recording Open(string path) => BrainVisionReader.Open(path);

    public override IEnumerable<string> Companions(string path) =>
        new BrainVisionHeader(path, []).Files.Skip(1).Select(Path.GetFullPath);
}
