using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>
/// What a label file holds. Onsets count from its own start, if it has one, and otherwise from the recording's.
/// </summary>
internal sealed record LabelFile(string Path, IReadOnlyList<Annotation> Annotations)
{
    public DateTime? Start { get; init; }

    public TimeSpan? TimeOfDay { get; init; }

    /// <summary>Seconds from the zero of an EDF file's time axis to where its onsets count from.</summary>
    public double? FirstSampleS { get; init; }

    /// <summary>Whether its times are clock times, which mean nothing without the recording's start.</summary>
    public bool NeedsClock { get; init; }

    public double EpochS { get; init; } = 30;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Reads any kind of label file, recognised by its content; null if it is none.</summary>
    public static LabelFile? TryRead(string path, LabelFileOptions options) => RecordingFormats.Guarded(path, () =>
        {
            if (RecordingFormats.Of(path) != RecordingFormats.Format.Unknown
                || RecordingFormats.HasKnownExtension(path) && new FileInfo(path).Length > TextFile.MaxBytes)
            {
                return FromRecording(path, new CodeBook(options));
            }
            var text = TextFile.Read(path);
            var file = text.TrimStart() switch
            {
                _ when text.Contains('\0') => null,
                ['<', ..] xml => XmlLabels.Read(path, xml, options),
                ['[' or '{', ..] json => JsonLabels.Read(path, json, options),
                _ => TextLabels.Read(path, text, options),
            };
            return file is null ? null : file with { Annotations = [.. file.Annotations.OrderBy(note => note.OnsetS)] };
        });

    public static LabelFile Read(string path, LabelFileOptions options) =>
        TryRead(path, options)
        ?? throw new EegFoundationException(
            $"{path}: {RecordingFormats.Describe(path)}. Nor does it hold labels: one stage a line, a "
                + "JSON array, NSRR or Profusion XML, or a table with columns such as onset, duration and stage.");

    /// <summary>One annotation for each of <paramref name="values"/>, an epoch apart.</summary>
    public static LabelFile FromEpochs(string path, IEnumerable<string> values, double epochS) =>
        new(path, [.. values.Select((text, epoch) => new Annotation(epoch * epochS, epochS, text))]) { EpochS = epochS };

    /// <summary>Its sleep stages on a grid, or null if it has none.</summary>
    public Hypnogram? Night() => Hypnogram.FromAnnotations(Annotations, EpochS, Path);

    private static LabelFile FromRecording(string path, CodeBook codes)
    {
        using var file = Recording.Open(path);
        return new LabelFile(path, [.. file.Annotations.Select(note => note with { Text = codes.Event(note.Text) })])
        {
            Start = file.Start,
            TimeOfDay = file.TimeOfDay,
            FirstSampleS = file.FirstSampleS,
            Warnings = file.Warnings,
            EpochS = codes.EpochS,
        };
    }
}
