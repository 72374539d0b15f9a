using EegFoundation.Datasets.Discovery;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets;

/// <summary>Keeps words from passing for numbers, and numbers from passing for classes.</summary>
internal static class NumericLabels
{
    private const int MostNumberedClasses = 5, MostNamed = 5;

    /// <summary>Refuses a label that is no number, by file and line, before anything is prepared.</summary>
    public static void CheckFiles(IEnumerable<RecordingSource> sources, DataOptions options)
    {
        var labels = options.Labels;
        foreach (var source in labels.Numeric ? sources : [])
        {
            if (labels.Kind != LabelKind.Recordings)
            {
                source.LabelPaths.ToList().ForEach(path => CheckFile(path, source.Adjust(options)));
            }
            else if (source.Label is { } label && labels.IsStray(label))
            {
                throw NoNumber(source.LabelPlace ?? source.Path, label);
            }
        }
    }

    /// <summary>The same for a store, whose labels may be read in another way than when it was prepared.</summary>
    public static void CheckStore(Store store, LabelOptions asked, Action<string> warn)
    {
        var entries = store.Recordings.Select(recording => recording.Entry).ToList();
        if (!asked.Numeric)
        {
            var classes = store.Labels.ClassNames;
            var areMostlyUnique = asked.Kind == LabelKind.Recordings
                && classes.Count > Math.Max(2, entries.Count(entry => entry.Label is not null) / 2);
            if (asked.Classes.Count == 0 && (classes.Count(CodeBook.IsNumber) > MostNumberedClasses
                || (areMostlyUnique && classes.All(CodeBook.IsNumber))))
            {
                warn(
                    $"{store.Source}: {classes.Count(CodeBook.IsNumber)} distinct numbers are taken as classes. To predict them "
                        + "as numbers, set data.labels.numeric to true; if they are classes, list them in data.labels.classes.");
            }
        }
        else if (asked.Kind == LabelKind.Recordings)
        {
            if (entries.Find(entry => entry.Label is { } label && asked.IsStray(label)) is { } stray)
            {
                throw NoNumber($"{store.Source}, recording {stray.Id}", stray.Label!);
            }
        }
        else if (entries.SelectMany(entry => entry.AnnotationTexts).Distinct().Where(asked.IsStray).ToList() is [_, ..] texts)
        {
            warn(
                $"{store.Source}: {texts.Count} annotation text(s) are no numbers, and give no label: "
                    + $"{string.Join(", ", texts.Take(MostNamed).Select(TextFile.Quote))}.");
        }
    }

    /// <summary>Whether <paramref name="labels"/> settle the doubt that a reader's warning raises.</summary>
    public static bool Answers(string warning, LabelOptions labels) =>
        labels.Numeric && warning.EndsWith(LabelTable.BareNumbers, StringComparison.Ordinal);

    private static void CheckFile(string path, DataOptions options)
    {
        List<string> texts;
        try
        {
            texts = [.. LabelFile.TryRead(path, options.LabelFiles)?.Events().Select(note => note.Text) ?? []];
        }
        catch (EegFoundationException)
        {
            return; // reported when its recording is prepared
        }

        // A file without any number holds something else, such as notes.
        if (texts.Any(text => options.Labels.NumberOf(text) is not null)
            && texts.Find(text => options.Labels.IsStray(text) && !Lights.IsMarker(text))?.Split("@@")[0] is { } stray)
        {
            var line = RecordingFormats.Of(path) == RecordingFormats.Format.Unknown ? LineOf(stray, path) : 0;
            throw NoNumber(line > 0 ? $"{path}, line {line}" : path, stray);
        }
    }

    // Annotations do not keep their line. A whole cell is surer than a part of one.
    private static int LineOf(string text, string path)
    {
        var lines = TextFile.Read(path).Split('\n');
        char[] separators = [',', ';', '\t', '"'];
        var asCell = Array.FindIndex(lines, line => line.Split(separators, StringSplitOptions.TrimEntries).Contains(text));
        return 1 + (asCell >= 0 ? asCell : Array.FindIndex(lines, line => line.Contains(text, StringComparison.Ordinal)));
    }

    private static EegFoundationException NoNumber(string place, string label) =>
        new(
            $"{place}: the label {TextFile.Quote(label)} is no number, which data.labels.numeric asks for. Correct it, or give "
                + "it a number or n/a in data.labels.rename.");
}
