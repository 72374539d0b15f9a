using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Recordings.Labels;

/// <summary>A table with a label in each row, and its onset, end, clock time or epoch number.</summary>
internal static class LabelTable
{
    public const string BareNumbers =
        "Its labels are bare numbers, and are read as events; if they are sleep stages, set data.label_files.codes.";

    private const string NoScoring =
        "Its rows are short, scattered events, so its column of stages is no scoring; "
        + "if it is one, name it in data.label_files.column.";

    public static LabelFile Read(TextTable table, CodeBook codes, LabelFileOptions options)
    {
        var (whole, header, warnings) = (table, table.Header!, new List<string>());
        var columns = LabelColumns.Find(header.Cells, options, column => table.Rows.All(row => IsMissing(row[column])));
        var headings = header.Cells;
        if (table.Rows is [var units, ..] && units.Cells.All(cell => cell is "" or ['[' or '(', .., ']' or ')']))
        {
            headings = [.. headings.Select((heading, column) => heading + units[column])];
            table = table with { Rows = [.. table.Rows.Skip(1)] };
        }
        if (columns.Label < 0 || (options.Column is { } named && TextFile.Fold(header[columns.Label]) != TextFile.Fold(named)))
        {
            return WithoutLabels(table, columns);
        }
        if (columns is { Onset: < 0, Epoch: < 0, End: < 0, Duration: < 0 }
            && new HeaderGuess(table).TimeBeside(columns.Label) is { } time)
        {
            columns = time.Heading == "epoch" ? columns with { Epoch = time.Column } : columns with { Onset = time.Column };
        }

        if (table.Overfull is { } overfull && columns.Label < header.Cells.Length - 1)
        {
            warnings.Add(
                $"Line {overfull.Line} has more words than the header has columns, and its label is read as "
                    + $"'{overfull[columns.Label]}'; if that is only a part of it, separate the columns with tabs.");
        }

        var sidecar = new EventsSidecar(table.Path);
        codes.Learn(sidecar.Levels(header[columns.Label]));
        table = Without(table, row => IsMissing(row[columns.Onset]) && row[columns.Onset] != "", "an onset", warnings);
        var stagesOnly = columns.HoldsStagesOnly || AreStages(table.Rows.Select(row => row[columns.Label]), codes);
        var placesByOnset = columns.Onset >= 0 && (columns.Duration >= 0 || columns.End >= 0);
        if (!stagesOnly && columns is not { Onset: < 0, Epoch: < 0 } || (placesByOnset && !columns.HoldsStagesOnly))
        {
            table = Without(table, row => IsMissing(row[columns.Label]), $"a {header[columns.Label]}", warnings);
        }

        table = table with { Rows = [.. table.Rows.Select(row => WithoutEpochMarks(row, columns, codes.EpochS))] };
        var times = new TimeColumn(table, headings, columns);
        var (onsets, lengths) = Spans(table, times, columns, codes.EpochS, warnings);
        if (options.Column is null && columns.HoldsStagesOnly)
        {
            var column = columns.EventsBesideStages(header.Cells);
            var events = table.Rows.Select(row => row[column]).ToList();
            var areScattered = StagedEvents.AreScattered(onsets, lengths, codes.EpochS);
            if (column >= 0
                && (areScattered
                    || StagedEvents.LieOffGrid(events, onsets, lengths)
                    || StagedEvents.IncludeEpochs(events, lengths)))
            {
                return Read(whole, codes, options with { Column = header[column] });
            }
            if (areScattered)
            {
                return new LabelFile(table.Path, []) { Warnings = [NoScoring] };
            }
        }

        var texts = table.Rows.Select(row =>
                stagesOnly && !(columns.Onset >= 0 && Lights.IsMarker(row[columns.Label]))
                    ? codes.Stage(row[columns.Label], $"{table.Path}, line {row.Line}")
                    : codes.Event(row[columns.Label]))
            .ToList();
        if (texts.Count > 0 && texts.All(CodeBook.IsNumber))
        {
            warnings.Add(BareNumbers);
        }

        var delimiter = sidecar.Delimiter(header[columns.Channel]);
        var notes = table.Rows.Select((row, index) =>
            new Annotation(onsets[index], lengths?[index] ?? 0, texts[index] + Channels(row[columns.Channel], delimiter)));
        return new LabelFile(table.Path, [.. notes])
        {
            Start = times.Start,
            TimeOfDay = times.TimeOfDay,
            Axis = times.Axis,
            LacksDates = times.LacksDates,
            EpochS = codes.EpochS,
            Warnings = [.. warnings, .. times.Warnings],
        };
    }

    /// <summary>Whether a cell says that it has no value, as BIDS, R, pandas and Luna do.</summary>
    public static bool IsMissing(string cell) => cell is "" or "." or "..." or "-" || TextFile.Fold(cell) is "na" or "nan";

    // BIDS requires no more than onset and duration.
    private static LabelFile WithoutLabels(TextTable table, LabelColumns columns)
    {
        var cause = $"none of the columns {string.Join(", ", table.Header!.Cells)} is "
            + "known to hold the label; name it in data.label_files.column.";
        return EventsSidecar.IsEventsTable(table.Path) && columns.Onset >= 0
            ? new LabelFile(table.Path, []) { Warnings = [$"Its events are not used: {cause}"] }
            : throw table.Error(table.Header, cause);
    }

    private static TextTable Without(TextTable table, Func<TextRow, bool> lacks, string what, List<string> warnings)
    {
        var rows = table.Rows.ToLookup(lacks);
        if (rows[true].FirstOrDefault() is { } first)
        {
            warnings.Add($"{rows[true].Count()} row(s) without {what} are left out, the first in line {first.Line}.");
        }
        return table with { Rows = [.. rows[false]] };
    }

    // Luna counts epochs from e:1, and the last one named is included.
    private static TextRow WithoutEpochMarks(TextRow row, LabelColumns columns, double epochS)
    {
        static double? Epoch(string cell) => cell is ['e', ':', .. var number] ? EdfText.Number(number) : null;
        if (Epoch(row[columns.Onset]) is not { } first || columns.End < 0 || columns.End >= row.Cells.Length)
        {
            return row;
        }
        var cells = row.Cells.ToArray();
        cells[columns.Onset] = Invariant($"{(first - 1) * epochS}");
        if ((IsMissing(row[columns.End]) ? first : Epoch(row[columns.End])) is { } last)
        {
            cells[columns.End] = Invariant($"{last * epochS}");
        }
        return row with { Cells = cells };
    }

    // Among sleep stages, R and S1 are stages too.
    private static bool AreStages(IEnumerable<string> cells, CodeBook codes)
    {
        var texts = cells.Distinct().Where(text => !Lights.IsMarker(text)).ToList();
        var sure = StageNotes.Names(texts);
        return sure.Count > 0
            && texts.All(text => sure.ContainsKey(text) || (codes.Knows(text) && CoarseStages.Parse(text) is null));
    }

    // "@@name" for each channel that a cell lists. TERM is the Temple corpus's word for all of them.
    private static string Channels(string cell, string? delimiter)
    {
        var names = cell.Trim('[', ']')
            .Split(delimiter is { Length: > 0 } ? [delimiter] : [",", ";", "|"], StringSplitOptions.TrimEntries)
            .Select(name => name.Trim('\'', '"'))
            .Where(name => !IsMissing(name) && name != "*" && TextFile.Fold(name) is not ("all" or "term"));
        return string.Concat(names.Select(name => $"@@{name}"));
    }

    private static (double[] Onsets, double[]? Lengths) Spans(
        TextTable table,
        TimeColumn times,
        LabelColumns columns,
        double epochS,
        List<string> warnings)
    {
        if (columns is { Onset: < 0, Epoch: < 0 } and not { End: < 0, Duration: < 0 })
        {
            return times.EndToEnd();
        }
        var onsets = columns.Onset >= 0 ? times.Onsets() : EpochOnsets(table, columns.Epoch, epochS, warnings);
        return (onsets, times.Durations(onsets) ?? (columns.Onset >= 0 ? null : Array.ConvertAll(onsets, _ => epochS)));
    }

    // Numbering starts from 1, unless there is an epoch 0.
    private static double[] EpochOnsets(TextTable table, int column, double epochS, List<string> warnings)
    {
        var numbers = table.Rows.Select(
                (row, index) =>
                    column < 0 ? index
                    : EdfText.Number(row[column]) is >= 0 and var number && double.IsInteger(number) ? number
                    : throw table.Error(row, $"{TextFile.Quote(row[column])} is no epoch number."))
            .ToList();
        var first = numbers.Contains(0) ? 0 : 1;
        if (numbers.Count > 0 && numbers.Min() > 1)
        {
            warnings.Add(
                Invariant($"Its first epoch is number {numbers.Min()}, and epochs are taken to count from 1; ")
                    + "if they count from 0, add an unscored row for epoch 0.");
        }

        return [.. numbers.Select(number => (number - first) * epochS)];
    }
}
