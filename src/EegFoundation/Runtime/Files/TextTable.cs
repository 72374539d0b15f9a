using System.Text;
using CsvHelper;

namespace EegFoundation.Runtime;

/// <summary>A row's cells, trimmed, and its line in the file.</summary>
internal sealed record TextRow(long Line, string[] Cells)
{
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";
}

/// <summary>A table with any usual separator, and perhaps comments, a title and empty rows.</summary>
internal sealed record TextTable(string Path, TextRow? Header, IReadOnlyList<TextRow> Rows)
{
    private const int MostTitleRows = 100;

    /// <summary>Between spaces, the first row with more words than there are columns. Its last cell got the rest.</summary>
    public TextRow? Overfull { get; private init; }

    /// <summary>
    /// The header is the first row in which <paramref name="score"/> knows the most columns, and decides the separator. Without
    /// one, the separator is the one that splits the most rows.
    /// </summary>
    public static TextTable Parse(string path, string text, Func<string[], int> score)
    {
        text = text.Replace('\u00A0', ' ').Replace("\u200B", "");
        var start = text.Length > 1 << 16 ? text[..(1 << 16)] : text;
        var (separator, header, _, _) = "\t;,| "
            .Select(separator =>
            {
                var rows = Split(path, start, separator).Take(MostTitleRows).ToList();
                var best = rows.MaxBy(row => score(row.Cells));
                var known = best is null ? 0 : score(best.Cells);
                return (
                    separator,
                    Header: known > 0 ? best : null,
                    known,
                    Splits: rows.Count(row => IsSplit(row, separator)) * (separator == ' ' ? 0.5 : 1));
            })
            .MaxBy(trial => (trial.known, trial.Splits));

        var rows = Split(path, text, separator)
            .Where(row => row.Line > (header?.Line ?? 0) && header?.Cells.SequenceEqual(row.Cells) != true)
            .ToList();
        TextRow? overfull = null;
        if (separator == ' ' && header is not null)
        {
            rows = rows.ConvertAll(row => WithWholeLastCell(row, header.Cells.Length));
            overfull = rows.Find(row => row.Cells[^1].Contains(' '));
        }

        var table = new TextTable(path, header, rows) { Overfull = overfull };
        if (rows.FirstOrDefault(row =>
                row.Cells.Any(cell =>
                    cell.Split('\n')
                        .Skip(1)
                        .Any(line => line.Count(letter => letter == separator) >= (header ?? row).Cells.Length - 1))
            ) is
            { } open)
        {
            throw table.Error(open, "a quotation mark is not closed, and would swallow the rows after it.");
        }
        if (separator != ' ' && rows.FirstOrDefault(row => row.Cells.Length > header?.Cells.Length) is { } wide)
        {
            throw table.Error(
                wide,
                $"has {wide.Cells.Length} values, but the header has {header!.Cells.Length}; "
                    + "put values that hold the separator in quotation marks.");
        }
        return table;
    }

    public EegFoundationException Error(TextRow row, string cause) => new($"{Path}, line {row.Line}: {cause}");

    // Between spaces, "left hand" would otherwise be cut to "left". A remark after # is no part of it.
    private static TextRow WithWholeLastCell(TextRow row, int width)
    {
        if (row.Cells.Length <= width)
        {
            return row;
        }

        var furtherWords = row.Cells[width..].TakeWhile(word => !word.StartsWith('#'));
        return row with { Cells = [.. row.Cells[..(width - 1)], string.Join(' ', furtherWords.Prepend(row.Cells[width - 1]))] };
    }

    // Beside semicolons or tabs, a comma is a decimal one.
    private static bool IsSplit(TextRow row, char separator) =>
        row.Cells.Length > 1 && !(separator == ',' && row.Cells.Any(cell => cell.AsSpan().ContainsAny(';', '\t')));

    private static List<TextRow> Split(string path, string text, char separator)
    {
        var lines = text.Split('\n')
            .Select(line =>
                TextFile.IsComment(line) || line.Trim('"').StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
                    ? ""
                    : line);
        if (separator == ' ')
        {
            return
            [
                .. lines
                    .Select(
                        (line, index) => new TextRow(index + 1, line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)))
                    .Where(row => row.Cells.Length > 0),
            ];
        }

        var options = new CsvReaderOptions
        {
            Separator = separator,
            HasHeader = false,
            TrackLineNumbers = true,
            TrimWhitespace = true,
            WhitespaceCharacters = " ",
            MalformedData = CsvMalformedDataHandling.Recover,
            FieldCountMismatch = CsvFieldCountHandling.Allow,
        };
        var rows = new List<TextRow>();
        try
        {
            using var csv = CsvReader.Create(new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', lines))), options);
            while (csv.Read())
            {
                var cells = Enumerable.Range(0, csv.FieldCount).Select(column => csv.GetString(column).Trim()).ToArray();
                var used = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
                rows.AddRange(used > 0 ? [new TextRow(csv.LineNumber, cells[..used])] : []);
            }
        }
        catch (CsvFormatException error)
        {
            throw new EegFoundationException($"{path}: is not a well-formed table: {error.Message}", error);
        }
        return rows;
    }
}
