using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Recordings.Labels;

/// <summary>A table with a label in each row, and its onset, end, clock time or epoch number.</summary>
internal sealed class LabelTable
{
    public const string BareNumbers =
        "Its labels are bare numbers, and are read as events; if they are sleep stages, set data.label_files.codes.";

    private const string NoScoring =
        "Its rows are short, scattered events, so its column of stages is no scoring; "
        + "if it is one, name it in data.label_files.column.";

    private readonly TextTable original;
    private readonly TextRow header;
    private readonly CodeBook codes;
    private readonly LabelFileOptions options;
    private readonly List<string> warnings = [];

    // The table loses rows that are no labels, and the columns may gain one of times.
    private TextTable table;
    private LabelColumns columns;

    private LabelTable(TextTable table, CodeBook codes, LabelFileOptions options)
    {
        (original, this.table, header) = (table, table, table.Header!);
        (this.codes, this.options) = (codes, options);
        columns = LabelColumns.Find(header.Cells, options, column => table.Rows.All(row => IsMissing(row[column])));
    }

    private bool HasLabelColumn =>
        columns.Label >= 0 && (options.Column is null || TextFile.Fold(header[columns.Label]) == TextFile.Fold(options.Column));

    public static LabelFile Read(TextTable table, CodeBook codes, LabelFileOptions options) =>
        new LabelTable(table, codes, options).Read();

    /// <summary>Whether a cell says that it has no value, as BIDS, R, pandas and Luna do.</summary>
    public static bool IsMissing(string cell) => cell is "" or "." or "..." or "-" || TextFile.Fold(cell) is "na" or "nan";

    private LabelFile Read()
    {
        var headings = TakeHeadingsWithUnits();
        if (!HasLabelColumn)
        {
            return WithoutLabels();
        }

        FindUnnamedTimes();
        WarnOfCutLabel();
        var sidecar = new EventsSidecar(table.Path);
        codes.Learn(sidecar.Levels(header[columns.Label]));
        LeaveOut(row => IsMissing(row[columns.Onset]) && row[columns.Onset] != "", "an onset");
        var stagesOnly = columns.HoldsStagesOnly || AreStages(table.Rows.Select(row => row[columns.Label]), codes);
        if (!MissingLabelIsAnEpoch(stagesOnly))
        {
            LeaveOut(row => IsMissing(row[columns.Label]), $"a {header[columns.Label]}");
        }

        table = table with { Rows = [.. table.Rows.Select(row => WithoutEpochMarks(row, columns, codes.EpochS))] };
        var times = new TimeColumn(table, headings, columns);
        var (onsets, lengths) = Spans(times);
        if (AsEventsBesideStages(onsets, lengths) is { } events)
        {
            return events;
        }

        var texts = Texts(stagesOnly);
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

    // A first row such as "[ms],[s]" belongs to the header.
    private string[] TakeHeadingsWithUnits()
    {
        if (table.Rows is not [var units, ..] || !units.Cells.All(cell => cell is "" or ['[' or '(', .., ']' or ')']))
        {
            return header.Cells;
        }

        table = table with { Rows = [.. table.Rows.Skip(1)] };
        return [.. header.Cells.Select((heading, column) => heading + units[column])];
    }

    // BIDS requires no more than onset and duration.
    private LabelFile WithoutLabels()
    {
        var cause = $"none of the columns {string.Join(", ", header.Cells)} is "
            + "known to hold the label; name it in data.label_files.column.";
        return EventsSidecar.IsEventsTable(table.Path) && columns.Onset >= 0
            ? new LabelFile(table.Path, []) { Warnings = [$"Its events are not used: {cause}"] }
            : throw table.Error(header, cause);
    }

    private void FindUnnamedTimes()
    {
        var namesNoTime = columns is { Onset: < 0, Epoch: < 0, End: < 0, Duration: < 0 };
        if (namesNoTime && new HeaderGuess(table).TimeBeside(columns.Label) is { } time)
        {
            columns = time.Heading == "epoch" ? columns with { Epoch = time.Column } : columns with { Onset = time.Column };
        }
    }

    private void WarnOfCutLabel()
    {
        if (table.Overfull is { } overfull && columns.Label < header.Cells.Length - 1)
        {
            warnings.Add(
                $"Line {overfull.Line} has more words than the header has columns, and its label is read as "
                    + $"'{overfull[columns.Label]}'; if that is only a part of it, separate the columns with tabs.");
        }
    }

    // Whether a row without a label must stay, since it places the rows after it or ends the stage before it.
    private bool MissingLabelIsAnEpoch(bool stagesOnly)
    {
        var placedByOrder = columns is { Onset: < 0, Epoch: < 0 };
        var statesSpans = columns.Onset >= 0 && (columns.Duration >= 0 || columns.End >= 0);
        return placedByOrder || columns.HoldsStagesOnly || (stagesOnly && !statesSpans);
    }

    private void LeaveOut(Func<TextRow, bool> lacks, string what)
    {
        var rows = table.Rows.ToLookup(lacks);
        if (rows[true].FirstOrDefault() is { } first)
        {
            warnings.Add($"{rows[true].Count()} row(s) without {what} are left out, the first in line {first.Line}.");
        }

        table = table with { Rows = [.. rows[false]] };
    }

    // A list of arousals or spindles may say in which stage each lies. Null if the column of stages is a scoring.
    private LabelFile? AsEventsBesideStages(double[] onsets, double[]? lengths)
    {
        if (options.Column is not null || !columns.HoldsStagesOnly)
        {
            return null;
        }

        var column = columns.EventsBesideStages(header.Cells);
        var events = table.Rows.Select(row => row[column]).ToList();
        var areScattered = StagedEvents.AreScattered(onsets, lengths, codes.EpochS);
        if (column >= 0
            && (areScattered || StagedEvents.LieOffGrid(events, onsets, lengths) || StagedEvents.IncludeEpochs(events, lengths)))
        {
            return Read(original, codes, options with { Column = header[column] });
        }

        return areScattered ? new LabelFile(table.Path, []) { Warnings = [NoScoring] } : null;
    }

    private List<string> Texts(bool stagesOnly)
    {
        string TextOf(TextRow row)
        {
            var cell = row[columns.Label];
            var marksLights = columns.Onset >= 0 && Lights.IsMarker(cell);
            return stagesOnly && !marksLights ? codes.Stage(cell, $"{table.Path}, line {row.Line}") : codes.Event(cell);
        }

        var texts = table.Rows.Select(TextOf).ToList();
        if (texts.Count > 0 && texts.All(CodeBook.IsNumber))
        {
            warnings.Add(BareNumbers);
        }

        return texts;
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

    private (double[] Onsets, double[]? Lengths) Spans(TimeColumn times)
    {
        if (columns.Onset >= 0)
        {
            var stated = times.Onsets();
            return (stated, times.Durations(stated));
        }

        if (columns.Epoch < 0 && (columns.End >= 0 || columns.Duration >= 0))
        {
            return times.EndToEnd();
        }

        var onsets = EpochOnsets();
        return (onsets, times.Durations(onsets) ?? Array.ConvertAll(onsets, _ => codes.EpochS));
    }

    private double EpochNumber(TextRow row) =>
        EdfText.Number(row[columns.Epoch]) is { } number && number >= 0 && double.IsInteger(number)
            ? number
            : throw table.Error(row, $"{TextFile.Quote(row[columns.Epoch])} is no epoch number.");

    // Numbering starts from 1, unless there is an epoch 0.
    private double[] EpochOnsets()
    {
        var numbers = table.Rows.Select((row, index) => columns.Epoch < 0 ? index : EpochNumber(row)).ToList();
        var first = numbers.Contains(0) ? 0 : 1;
        if (numbers.Count > 0 && numbers.Min() > 1)
        {
            warnings.Add(
                Invariant($"Its first epoch is number {numbers.Min()}, and epochs are taken to count from 1; ")
                    + "if they count from 0, add an unscored row for epoch 0.");
        }

        return [.. numbers.Select(number => (number - first) * codes.EpochS)];
    }
}
