using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>A table with a label in each row, and its onset, clock time or epoch number.</summary>
internal static class LabelTable
{
    public static LabelFile Read(TextTable table, CodeBook codes, LabelFileOptions options)
    {
        var header = table.Header!;
        var columns = LabelColumns.Find(header.Cells, options);
        var (headings, rows) = (header.Cells, table.Rows);
        if (rows is [var units, ..] && units.Cells.All(cell => cell is "" or ['[' or '(', .., ']' or ')']))
        {
            (headings, rows) = ([.. headings.Select((heading, column) => heading + units[column])], [.. rows.Skip(1)]);
        }
        if (columns.Label < 0 || (options.Column is { } named && TextFile.Fold(header[columns.Label]) != TextFile.Fold(named)))
        {
            throw table.Error(
                header,
                $"none of the columns {string.Join(", ", header.Cells)} is "
                    + "known to hold the label; name it in data.label_files.column.");
        }
        if (columns is { Onset: < 0, Epoch: < 0 }
            && (columns.End >= 0 || columns.Duration >= 0 || header.Cells.Count(cell => cell.Length > 0) > 1))
        {
            throw table.Error(
                header,
                $"none of the columns {string.Join(", ", header.Cells)} is known to give the time; call it onset, start or epoch."
            );
        }

        var times = new TimeColumn(table with { Rows = rows }, headings, columns);
        var onsets = columns.Onset >= 0 ? times.Onsets() : EpochOnsets(table, rows, columns.Epoch, codes.EpochS);
        var lengths = times.Durations(onsets);

        // Among sleep stages, R and S1 are stages too.
        var amongStages =
            rows.Select(row => SleepStages.Parse(row[columns.Label])).OfType<string>().Any()
            && rows.All(row => codes.Knows(row[columns.Label]));
        var texts = rows.Select(row =>
                columns.HoldsStagesOnly || amongStages
                    ? codes.Stage(row[columns.Label], $"{table.Path}, line {row.Line}")
                    : codes.Event(row[columns.Label]))
            .ToList();
        var notes = rows.Select(
                (row, index) =>
                    new Annotation(
                        onsets[index],
                        lengths?[index] ?? (columns.Onset < 0 ? codes.EpochS : 0),
                        row[columns.Channel] is "" or "n/a" ? texts[index] : $"{texts[index]}@@{row[columns.Channel]}"))
            .ToList();
        return new LabelFile(table.Path, lengths is null && columns.Onset >= 0 ? WithStageLengths(notes, codes.EpochS) : notes)
        {
            Start = times.Start,
            TimeOfDay = times.TimeOfDay,
            NeedsClock = times.TimeOfDay is not null,
            EpochS = codes.EpochS,
            Warnings =
                texts.Count > 0 && texts.All(CodeBook.IsNumber)
                    ?
                    [
                        "Its labels are bare numbers, and are read as events; "
                            + "if they are sleep stages, set data.label_files.codes.",
                    ]
                    : [],
        };
    }

    // Numbering starts from 1, unless there is an epoch 0.
    private static double[] EpochOnsets(TextTable table, IReadOnlyList<TextRow> rows, int column, double epochS)
    {
        var numbers = rows.Select(
                (row, index) =>
                    column < 0 ? index
                    : EdfText.Number(row[column]) is >= 0 and var number && double.IsInteger(number) ? number
                    : throw table.Error(row, $"{TextFile.Quote(row[column])} is no epoch number."))
            .ToList();
        var first = numbers.Contains(0) ? 0 : 1;
        return [.. numbers.Select(number => (number - first) * epochS)];
    }

    // Without durations, a list in which no stage repeats marks changes, and any other has a row an epoch.
    private static List<Annotation> WithStageLengths(List<Annotation> notes, double epochS)
    {
        var stages = notes.Where(note => SleepStages.Parse(note.Text) is not null).OrderBy(note => note.OnsetS).ToList();
        var steps = stages
            .Zip(stages.Skip(1), (one, next) => (Seconds: next.OnsetS - one.OnsetS, Repeats: one.Text == next.Text))
            .ToList();
        var stepS = steps.Any(step => step.Repeats)
            ? steps.Select(step => step.Seconds).Order().ElementAt(steps.Count / 2)
            : (double?)null;
        return
        [
            .. notes.Where(note => SleepStages.Parse(note.Text) is null),
            .. stages.Select(
                (note, index) => note with { DurationS = stepS ?? (index < steps.Count ? steps[index].Seconds : epochS) }),
        ];
    }
}
