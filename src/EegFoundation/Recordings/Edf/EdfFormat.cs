using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Edf;

/// <summary>EDF, EDF+, BDF and BDF+.</summary>
[ConfigName("edf")]
internal sealed class EdfFormat : RecordingReader
{
    public override IReadOnlyList<string> Extensions { get; } = [".edf", ".bdf", ".rec"];

    public override bool Recognizes(string path, ReadOnlySpan<byte> head) => EdfHeader.Recognises(head.ToArray());

    public override Recording Open(string path) => new EdfRecording(path);
}
