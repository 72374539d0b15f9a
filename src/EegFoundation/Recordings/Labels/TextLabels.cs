using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>Plain text: a table with a header, or stages alone, or stages after their times.</summary>
internal static class TextLabels
{
    public static LabelFile? Read(string path, string text, LabelFileOptions options)
    {
        var lines = text.Split('\n');
        var table = TextTable.Parse(path, text, cells => cells is [['#', ..], ..] ? 0 : LabelColumns.Find(cells, options).Count);
        var firstLine = table.Header?.Line ?? FirstDataLine(lines, new CodeBook(options));
        var codes = new CodeBook(
            options,
            string.Join(
                '\n',
                lines
                    .Where((line, index) => index + 1 < firstLine || TextFile.IsComment(line))
                    .Take(200)
                    .Select(line => line[..Math.Min(line.Length, 500)])));
        if (table.Header is { Cells.Length: > 1 })
        {
            return LabelTable.Read(table, codes, options);
        }

        var rows = table.Rows.Where(row => row.Line >= firstLine).ToList();
        var values = lines
            .Select((line, index) => (Text: Cell(line), Line: index + 1))
            .Where(line =>
                rows.Count > 0 && line.Line >= rows[0].Line && line.Line <= rows[^1].Line && !TextFile.IsComment(line.Text))
            .ToList();
        if (rows.Count == 0)
        {
            return null;
        }
        if (2
                * values.Count(value =>
                    codes.Knows(value.Text)
                    || CodeBook.IsNumber(value.Text) && (rows[0].Cells.Length == 1 || value.Text.TrimEnd('0').EndsWith(',')))
            > values.Count)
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
        return rows[0].Cells.Length == 1
            ? null
            : LabelTable.Read(
                table with
                {
                    Header = new TextRow(0, GuessHeader(table with { Rows = rows })),
                    Rows = rows,
                },
                codes,
                options);
    }

    private static string Cell(string line) => line.Replace('\u00A0', ' ').Trim().TrimEnd(',', ';').Trim('"', '\'').Trim();

    // What comes before the first stage or number is a title, unless that is too much to be one.
    private static long FirstDataLine(string[] lines, CodeBook codes)
    {
        bool IsData(string line) =>
            Cell(line) is [_, ..] whole
            && !TextFile.IsComment(whole)
            && whole.Trim('-', '=').Length > 0
            && (
                codes.Knows(whole)
                || whole.Split([',', ';', '\t', ' '], StringSplitOptions.RemoveEmptyEntries) is [var first, .. var rest]
                    && (TimeColumn.IsTime(Cell(first)) || codes.Knows(Cell(first)) && rest.All(codes.Knows))
                    && !rest.Any(cell => cell.Contains('=') || cell.EndsWith(':')));
        var first = Array.FindIndex(lines, IsData);

        // A short word just above the stages is more likely a stage that we do not know than a title, and skipping it would shift
        // them all.
        while (first > 0
            && Cell(lines[first - 1]) is { Length: > 0 and <= 12 } above
            && !TextFile.IsComment(above)
            && above.Any(char.IsLetterOrDigit)
            && !above.Contains(' '))
        {
            first--;
        }
        return first < 0 || lines.Take(first).Count(line => Cell(line) is [not '#', ..]) > 30 ? long.MaxValue : first + 1;
    }

    private static LabelFile OneALine(string path, List<(string Text, int Line)> values, CodeBook codes)
    {
        // Some programs double every line break. Any other empty line may stand for an epoch, or may not.
        var doubled = values.Count > 2 && values.Index().All(value => value.Item.Text.Length == 0 == (value.Index % 2 == 1));
        if (!doubled && values.FindIndex(value => value.Text.Length == 0) is >= 0 and var empty)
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

    private static string[] GuessHeader(TextTable table)
    {
        double? Number(int row, int column) => EdfText.Number(table.Rows[row][column]);
        bool Always(Func<int, bool> holds) => table.Rows.Count > 1 && Enumerable.Range(1, table.Rows.Count - 1).All(holds);
        var first = Always(row => Number(row, 0) == Number(row - 1, 0) + 1) ? "epoch" : "onset";
        return table.Rows.Max(row => row.Cells.Length) switch
        {
            2 => [first, "stage"],
            3 when Always(row => Math.Abs((Number(row - 1, 0) + Number(row - 1, 1) - Number(row, 0)) ?? 1) < 0.01) =>
            [
                "onset",
                "duration",
                "stage",
            ],
            3 when Always(row => table.Rows[row - 1][1] == table.Rows[row][0]) => ["onset", "end", "stage"],
            _ => throw table.Error(
                table.Rows[0],
                "the table has no header that says what its columns are; add one such as onset,duration,stage."),
        };
    }
}
