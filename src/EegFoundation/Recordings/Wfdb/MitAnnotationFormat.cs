using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Wfdb;

/// <summary>
/// WFDB's annotation files. The format has no signature, and a file's extension names its annotator, which also tells what the
/// entries mean.
/// </summary>
[ConfigName("mit_annotations")]
internal sealed class MitAnnotationFormat : LabelReader
{
    private static readonly string[] LabelAnnotators = [".ATR", ".ST", ".AROUSAL", ".SEIZURES", ".APN"];
    private static readonly string[] BeatAnnotators = [".ECG", ".QRS", ".QRSC", ".GQRS", ".SQRS", ".WQRS", ".XQRS", ".ARI"];

    /// <summary>
    /// Whether such a file is worth pairing unasked. Detected beats are no labels, and the CAP database's <c>.edf.st</c> files
    /// repeat its text files.
    /// </summary>
    public static bool HoldsLabels(string path) =>
        LabelAnnotators.Contains(Annotator(path)) && !path.EndsWith(".edf.st", StringComparison.OrdinalIgnoreCase);

    public override bool Recognizes(string path, ReadOnlySpan<byte> head)
    {
        if (MitAnnotationFile.HasPreamble(head))
        {
            return true;
        }

        // Other programs write text under some of these extensions.
        var isNamed = LabelAnnotators.Contains(Annotator(path))
            || (BeatAnnotators.Contains(Annotator(path)) && HeaderBeside(path) is not null);
        var isText = !head.IsEmpty && TextFile.Decode(head).All(letter => letter is >= ' ' or '\t' or '\n' or '\r' or '\u001A');
        return isNamed && !isText;
    }

    public override IReadOnlyList<Annotation> Read(string path) => ReadFile(path).Annotations;

    internal override LabelFile ReadFile(string path)
    {
        var file = new MitAnnotationFile(path);
        var header = new Lazy<WfdbHeader?>(() => HeaderBeside(path) is { } beside ? new WfdbHeader(beside) : null);
        var rateHz = file.RateHz
            ?? header.Value?.FrameRateHz
            ?? throw new EegFoundationException(
                $"{path}: states no sampling rate, so it needs the header {HeaderName(path)} beside it, which is missing.");

        var written = MitSpans.Join(file.Entries.Select(entry => new Annotation(entry.Tick / rateHz, 0, file.TextOf(entry))));
        if (Annotator(path) == ".AROUSAL")
        {
            var endS = header.Value?.Frames / header.Value?.FrameRateHz;
            if (endS is null)
            {
                file.Warnings.Add($"No {HeaderName(path)} beside it gives the record's length, so its last stage is one epoch.");
            }
            written = MitStages.WithLengths(written, endS);
        }

        var labels = Annotator(path) switch
        {
            ".AROUSAL" => MitStages.FromChanges(written),
            ".ST" => MitStages.FromEpochNotes(written, rateHz),
            ".SEIZURES" => MitSpans.Seizures(written, path),
            _ => written,
        };
        return new LabelFile(path, labels) { AsWritten = written, Warnings = file.Warnings };
    }

    private static string Annotator(string path) => Path.GetExtension(path).ToUpperInvariant();

    private static string HeaderName(string path) => Path.GetFileNameWithoutExtension(path) + WfdbHeader.Extension;

    private static string? HeaderBeside(string path) => SiblingFile.Find(path, HeaderName(path));
}
