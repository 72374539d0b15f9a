using EegFoundation.Recordings.Eeglab.Mat;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Eeglab;

/// <summary>An EEGLAB set, with the file of its samples if it has one.</summary>
[ConfigName("eeglab")]
internal sealed class EeglabFormat : RecordingReader
{
    public override IReadOnlyList<string> Extensions { get; } = [".set"];

    // Only the name tells a set from any other MAT file, whose variables could mean anything.
    public override bool Recognizes(string path, ReadOnlySpan<byte> head) =>
        path.EndsWith(".set", StringComparison.OrdinalIgnoreCase) && MatFile.Recognises(head);

    public override Recording Open(string path) => EeglabReader.Open(path);

    public override IEnumerable<string> Companions(string path)
    {
        using var file = new MatFile(path, "EEG", MatFile.SamplesField) { StopsAtSamples = true };
        return EeglabReader.Unwrapped(file.Variables())[MatFile.SamplesField] is MatText stated
            ? [EeglabDataFile.Locate(file, stated.Text, [])]
            : [];
    }
}
