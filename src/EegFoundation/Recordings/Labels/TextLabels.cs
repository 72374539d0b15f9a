using System.Globalization;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>Plain text: a table with a header, or stages alone, or stages after their times.</summary>
internal static class TextLabels
{
    private const int MostTitleLines = 30, LongestStageName = 12;

    // How much of a file's remarks is searched for the codes that it states.
    private const int MostRemarks = 200, LongestRemark = 500;

    public static LabelFile? Read(string path, string text, LabelFileOptions options)
    {
        var lines = text.Split('\n');
        var table = TextTable.Parse(path, text, cells => cells is [['#', ..], ..] ? 0 : LabelColumns.Find(cells, options).Count);
        var fixedOrder = table is { Header: null, Rows: [var top, ..] } ? FormatsHeader(path, top.Cells.Length) : null;
        table = fixedOrder is null ? table : table with { Header = table.Rows[0] with { Cells = fixedOrder } };
        var firstLine = table.Header?.Line ?? FirstDataLine(lines, new CodeBook(options));
        var codes = new CodeBook(options, Remarks(lines, firstLine));
        if (table.Header is { Cells.Length: > 1 })
        {
            return LabelTable.Read(table, codes, options);
        }

        var rows = table.Rows.Where(row => row.Line >= firstLine).ToList();
        if (rows.Count == 0)
        {
            return null;
        }

        var values = lines
            .Select((line, index) => (Text: Cell(line), Line: index + 1))
            .Where(line => line.Line >= rows[0].Line && line.Line <= rows[^1].Line && !TextFile.IsComment(line.Text))
            .ToList();

        // "2,0" is a stage with a decimal comma, unless a "2,1" shows a column of flags.
        var isOneColumn = rows[0].Cells.Length == 1 || values.All(value => !value.Text.Contains(',') || IsWhole(value.Text));
        bool IsStage(string cell) => (isOneColumn || !cell.Contains(',')) && (codes.Knows(cell) || CodeBook.IsNumber(cell));
        if (2 * values.Count(value => IsStage(value.Text)) > values.Count)
        {
            return OneALine(path, values, codes);
        }
        if (rows is [var only] && only.Cells.Length > 3)
        {
            return LabelFile.FromEpochs(
                path,
                only.Cells.Select(cell => codes.Stage(cell, $"{path}, line {only.Line}")),
                codes.EpochS);
        }
        return rows[0].Cells.Length == 1 ? null : WithoutHeader(table with { Rows = rows }, lines, codes, options);
    }

    // The title and the comments. A file with no data is all title.
    private static string Remarks(string[] lines, long? firstLine)
    {
        var remarks = lines.Where((line, index) => firstLine is null || index + 1 < firstLine || TextFile.IsComment(line));
        return string.Join('\n', remarks.Take(MostRemarks).Select(line => line[..Math.Min(line.Length, LongestRemark)]));
    }

    private static LabelFile WithoutHeader(TextTable table, string[] lines, CodeBook codes, LabelFileOptions options)
    {
        // pandas and R head a bare series with no name for the index, and 0 or x for the values.
        if (table.Rows is [{ Cells: ["", _] } first, { Cells: [not "", _] }, ..])
        {
            var series = new TextTable(table.Path, first with { Cells = ["", "stage"] }, [.. table.Rows.Skip(1)]);
            return LabelTable.Read(series, codes, options);
        }

        var above = lines.Take((int)table.Rows[0].Line - 1).ToList();
        var stated = CommentedHeader(above, table.Rows[0].Cells.Length, options);
        var headings = stated ?? new HeaderGuess(table).Headings(codes);
        var file = LabelTable.Read(table with { Header = table.Rows[0] with { Cells = headings } }, codes, options);
        if (stated is null && headings.Contains("end") && !headings.Contains("onset"))
        {
            const string Guess = "It has no header, and the time after each stage is read as its end; "
                + "if it is the start, add the header stage,onset.";
            return file with { Warnings = [Guess, .. file.Warnings] };
        }
        return file is { Axis: TimeAxis.Elapsed } && Origin(above) is { } origin
            ? file with { Start = origin, TimeOfDay = origin.TimeOfDay }
            : file;
    }

    // Formats that fix the order of their columns, and so need no header.
    private static string[]? FormatsHeader(string path, int width) =>
        (Path.GetExtension(path).ToUpperInvariant(), width) switch
        {
            (".IDS", 3) => ["onset", "duration", "stage"],
            (".ANNOT", 3) => ["class", "start", "stop"],
            (".ANNOT", 4) => ["class", "instance", "start", "stop"],
            (".ANNOT", 6) => ["class", "instance", "channel", "start", "stop", "meta"],
            _ => null,
        };

    // MNE, NumPy and Luna write the header as a comment.
    private static string[]? CommentedHeader(List<string> above, int width, LabelFileOptions options) =>
        above
            .Where(TextFile.IsComment)
            .Select(line => line.Split(['#', ',', ';', '\t', ' '], StringSplitOptions.RemoveEmptyEntries))
            .LastOrDefault(cells => cells.Length == width && LabelColumns.Find(cells, options) is { Count: > 1, Label: >= 0 });

    // MNE's onsets count from "# orig_time : 2020-03-02 23:58:00".
    private static DateTime? Origin(List<string> above) =>
        above.Find(line => line.StartsWith("# orig_time", StringComparison.Ordinal))?.Split(':', 2) is [_, var text]
        && DateTime.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var origin)
        && origin != DateTime.UnixEpoch
            ? origin
            : null;

    private static bool IsWhole(string number) => number.TrimEnd('0').EndsWith(',');

    private static string Cell(string line) => line.Replace('\u00A0', ' ').Trim().TrimEnd(',', ';').Trim('"', '\'').Trim();

    // What comes before the first stage or number is a title, unless that is too much to be one.
    private static long? FirstDataLine(string[] lines, CodeBook codes)
    {
        var first = Array.FindIndex(lines, line => IsData(Cell(line), codes));

        // A short word just above the stages is more likely a stage that we do not know than a title, and skipping it would shift
        // them all.
        while (first > 0
            && Cell(lines[first - 1]) is { Length: > 0 and <= LongestStageName } above
            && !TextFile.IsComment(above)
            && above.Any(char.IsLetterOrDigit)
            && !above.Contains(' '))
        {
            first--;
        }

        // Likewise a row that has the shape of the next, but for its first word.
        while (first > 0 && Shape(lines[first - 1]) is [false, true, ..] shape && shape.SequenceEqual(Shape(lines[first])))
        {
            first--;
        }

        var titleLines = lines.Take(first).Count(line => Cell(line) is [not '#', ..]);
        return first < 0 || titleLines > MostTitleLines ? null : first + 1;
    }

    private static bool IsData(string line, CodeBook codes)
    {
        if (line.Trim('-', '=').Length == 0 || TextFile.IsComment(line))
        {
            return false;
        }

        var cells = line.Split([',', ';', '\t', ' '], StringSplitOptions.RemoveEmptyEntries);
        var startsLikeRow = cells.Length > 0 && (TimeText.IsTime(Cell(cells[0])) || StartsWithStage(line, codes));
        var statesSomething = cells.Skip(1).Any(cell => cell.Contains('=') || cell.EndsWith(':'));
        return codes.Knows(line) || (startsLikeRow && !statesSomething);
    }

    // Which cells are times. Remarks, such as "Rate: 30" or Visbrain's "*Duration_sec 600", have no shape.
    private static bool[] Shape(string line)
    {
        var cells = Cell(line).Split([',', ';', '\t']);
        var startsWithWord = cells[0].Length > 0 && char.IsLetter(cells[0][0]) && !cells[0].Contains(':');
        return startsWithWord ? Array.ConvertAll(cells, cell => TimeText.IsTime(Cell(cell))) : [];
    }

    // Stages in a row, or a stage and then its times or flags.
    private static bool StartsWithStage(string line, CodeBook codes)
    {
        var separators = line.AsSpan().ContainsAny(",;\t") ? ",;\t" : " ";
        var cells = line.Split(separators.ToCharArray(), StringSplitOptions.RemoveEmptyEntries).Select(Cell).ToList();
        return cells.Count > 0
            && codes.Knows(cells[0])
            && cells.Skip(1).All(cell => codes.Knows(cell) || TimeText.IsTime(cell));
    }

    private static LabelFile OneALine(string path, List<(string Text, int Line)> values, CodeBook codes)
    {
        // Some programs double every line break. Any other empty line may stand for an epoch, or may not.
        bool Alternates(int index) => index % 2 == 0 ? values[index].Text.Length > 0 : values[index].Text.Length == 0;
        var doubled = values.Count > 2 && Enumerable.Range(0, values.Count).All(Alternates);
        var empty = values.FindIndex(value => value.Text.Length == 0);
        if (!doubled && empty >= 0)
        {
            throw new EegFoundationException(
                $"{path}, line {values[empty].Line}: is empty, and it is unclear whether "
                    + "it stands for an epoch; write ? for an unscored one, or remove the line.");
        }
        return LabelFile.FromEpochs(
            path,
            values.Where(value => value.Text.Length > 0).Select(value => codes.Stage(value.Text, $"{path}, line {value.Line}")),
            codes.EpochS);
    }
}
