using System.Text.RegularExpressions;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>
/// What a label file holds. Onsets count from its own start, if it has one, and otherwise from the recording's.
/// </summary>
internal sealed partial record LabelFile(string Path, IReadOnlyList<Annotation> Annotations)
{
    public DateTime? Start { get; init; }

    public TimeSpan? TimeOfDay { get; init; }

    /// <summary>Seconds from the zero of an EDF file's time axis to where its onsets count from.</summary>
    public double? FirstSampleS { get; init; }

    public TimeAxis Axis { get; init; }

    /// <summary>Whether its clock times come without dates, so that each row's day was guessed from the row before.</summary>
    public bool LacksDates { get; init; }

    /// <summary>The epoch that it states, or that the user does; its stages may show a shorter one.</summary>
    public double EpochS { get; init; } = 30;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The entries in the file's own words, where <see cref="Annotations"/> gives what they stand for.</summary>
    public IReadOnlyList<Annotation>? AsWritten { get; init; }

    /// <summary>Reads any kind of label file, recognised by its content; null if it is none.</summary>
    public static LabelFile? TryRead(string path, LabelFileOptions options) => RecordingFormats.Guarded(path, () =>
        {
            if (RecordingFormats.LabelReaderOf(path) is { } reader)
            {
                return FromReader(reader, path, new CodeBook(options));
            }
            if (RecordingFormats.Of(path) != RecordingFormats.Format.Unknown
                || RecordingFormats.HasKnownExtension(path) && new FileInfo(path).Length > TextFile.MaxBytes)
            {
                return FromRecording(path, new CodeBook(options));
            }
            var text = TextFile.Read(path, out var guess);
            var file = text.TrimStart() switch
            {
                _ when text.Contains('\0') => NotText(path, text),
                ['<', ..] xml => XmlLabels.Read(path, xml, options),
                ['[', ..] titled when TitleInBrackets().IsMatch(titled) =>
                    TextLabels.Read(path, text.Insert(text.IndexOf('['), "# "), options),
                ['[' or '{', ..] json => JsonLabels.Read(path, json, options),
                _ => TextLabels.Read(path, text, options),
            };
            return file is null
                ? null
                : file with
                {
                    Annotations = StageNotes.Settle(file.Annotations, file.EpochS),
                    Warnings = guess is null ? file.Warnings : [guess, .. file.Warnings],
                };
        });

    public static LabelFile Read(string path, LabelFileOptions options) =>
        TryRead(path, options)
        ?? throw new EegFoundationException(
            $"{path}: {RecordingFormats.Describe(path)}. Nor does it hold labels: one stage a line, a "
                + "JSON array, NSRR or Profusion XML, or a table with columns such as onset, duration and stage.");

    /// <summary>One annotation for each of <paramref name="values"/>, an epoch apart.</summary>
    public static LabelFile FromEpochs(string path, IEnumerable<string> values, double epochS) =>
        new(path, [.. values.Select((text, epoch) => new Annotation(epoch * epochS, epochS, text))]) { EpochS = epochS };

    /// <summary>A recording's own annotations, on its own time axis, with the stages that the user's map names.</summary>
    public static LabelFile Of(Recording recording, LabelFileOptions options)
    {
        var codes = new CodeBook(options with { Codes = null });
        Annotation Mapped(Annotation note)
        {
            // A number that does not last whole epochs is more likely a trigger than the code of a stage.
            var lastsEpochs = note.DurationS >= options.EpochS / 2 && StageNotes.IsMultiple(note.DurationS, options.EpochS);
            var meaning = codes.Event(note.Text);
            var isStage = (SleepStages.Parse(meaning) ?? CoarseStages.Parse(meaning)) is not null;
            return isStage && (lastsEpochs || !CodeBook.IsNumber(note.Text)) ? note with { Text = meaning } : note;
        }

        var notes = options.Map.Count > 0 ? [.. recording.Labels.Select(Mapped)] : recording.Labels;
        return new LabelFile(recording.Path, StageNotes.Settle(notes, options.EpochS)) { EpochS = options.EpochS };
    }

    public List<Annotation> Stages() => StageNotes.Split(Annotations).Stages;

    public List<Annotation> Events() => StageNotes.Split(Annotations).Events;

    /// <summary>Its sleep stages on a grid of its own epochs, or null if it has none.</summary>
    public StageGrid? Grid() => StageGrid.Of(Annotations, StageNotes.EpochS(Stages(), EpochS), Path);

    // A few zeros in what is otherwise text are damage; many are another kind of file.
    private static LabelFile? NotText(string path, string text) =>
        50 * text.Count(letter => char.IsControl(letter) && letter is not ('\n' or '\t')) < text.Length
            ? throw new EegFoundationException(
                $"{path}, line {text.AsSpan(0, text.IndexOf('\0')).Count('\n') + 1}: holds a zero byte, so the text is damaged.")
            : null;

    private static LabelFile FromReader(LabelReader reader, string path, CodeBook codes)
    {
        var file = FileReaders.Call(reader, path, () => reader.ReadFile(path));
        var notes = file.Annotations.OrderBy(note => note.OnsetS).Select(note => note with { Text = codes.Event(note.Text) });
        return file.Annotations.All(RecordingChecks.HasValidTimes)
            ? file with { Annotations = StageNotes.Settle([.. notes], codes.EpochS), EpochS = codes.EpochS }
            : throw new EegFoundationException($"{path}: as it was read, an annotation's onset or duration is not valid.");
    }

    private static LabelFile FromRecording(string path, CodeBook codes)
    {
        using var file = Recording.Open(path);
        var notes = file.Labels.Select(note => note with { Text = codes.Event(note.Text) });
        return new LabelFile(path, StageNotes.Settle([.. notes], codes.EpochS))
        {
            Start = file.Start,
            TimeOfDay = file.TimeOfDay,
            FirstSampleS = file.FirstSampleS,
            Warnings = file.Warnings,
            EpochS = codes.EpochS,
        };
    }

    // A first line such as [Hypnogram] starts no JSON array.
    [GeneratedRegex(@"^\[\p{L}[^\]"",\n]*\][ \t]*\n\s*\S")]
    private static partial Regex TitleInBrackets();
}
