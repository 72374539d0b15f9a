using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>A label table's times that are numbers, in seconds. A separator that could be read in two ways is refused.</summary>
internal sealed class NumberColumns(TextTable table, string[] headings, LabelColumns columns)
{
    /// <summary>Refuses an empty cell, and calls it <paramref name="what"/>.</summary>
    public double[] Required(int column, string what)
    {
        var seconds = Optional(column);
        var missing = Array.IndexOf(seconds, null);
        if (missing >= 0)
        {
            throw table.Error(table.Rows[missing], $"the {what} is missing.");
        }

        return [.. seconds.OfType<double>()];
    }

    /// <summary>Null for each empty cell.</summary>
    public double?[] Optional(int column)
    {
        var secondsPerUnit = LabelColumns.SecondsPerUnit(headings[column])
            ?? throw table.Error(table.Header!, $"the column {TextFile.Quote(headings[column])} must be in seconds.");
        var hasDecimalCommas = HasDecimalCommas();
        var hasDecimalPoints = table.Rows.Any(row => row[column].Contains('.') && !TimeText.MayGroupThousands(row[column]));

        var seconds = new double?[table.Rows.Count];
        var largestInteger = 0.0;
        foreach (var (index, row) in table.Rows.Index())
        {
            var text = row[column];
            if (TextFile.Fold(text) is "" or "na" or "nan")
            {
                continue;
            }

            var number = Parse(text, hasDecimalCommas) ?? throw Unreadable(row, column);

            // 1.020 after 990 has a point for thousands.
            var fallsBack = number < largestInteger && largestInteger >= 100;

            // As milliseconds, a column of only 1.250 and its like would put every label into the first second.
            var isTooEarly = secondsPerUnit < 1 && column != columns.Duration && text.Contains('.');
            if ((fallsBack || isTooEarly) && !hasDecimalPoints && TimeText.MayGroupThousands(text))
            {
                throw Unreadable(row, column);
            }

            if (text.All(char.IsAsciiDigit))
            {
                largestInteger = Math.Max(largestInteger, number);
            }

            seconds[index] = number * secondsPerUnit;
        }

        return seconds;
    }

    private static double? Parse(string text, bool hasDecimalCommas)
    {
        if (!hasDecimalCommas)
        {
            return TimeText.PlainNumber(text);
        }

        return text.Contains('.') ? null : EdfText.Number(text);
    }

    // One cell that can be read in no other way, such as 0,5, settles it for all columns of times.
    private bool HasDecimalCommas()
    {
        var cells = table.Rows.SelectMany(row => new[] { row[columns.Onset], row[columns.Duration], row[columns.End] });
        return cells.Any(cell => cell.Contains(',') && !TimeText.MayGroupThousands(cell) && CodeBook.IsNumber(cell));
    }

    private EegFoundationException Unreadable(TextRow row, int column) =>
        table.Error(
            row,
            $"{TextFile.Quote(row[column])} cannot be read as {headings[column]}: "
                + "write a number with a point for decimals and no separator for thousands, or hh:mm:ss.");
}
