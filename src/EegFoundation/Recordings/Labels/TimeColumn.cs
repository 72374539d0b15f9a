using System.Text.RegularExpressions;
using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>
/// A label table's times: seconds, or clock times that may pass midnight. What could be read in two ways is refused.
/// </summary>
internal sealed partial class TimeColumn(TextTable table, string[] headings, LabelColumns columns)
{
    private const double DayS = 24 * 3600;

    /// <summary>The first row's clock time, if its date can be read in one way only.</summary>
    public DateTime? Start { get; private set; }

    public TimeSpan? TimeOfDay { get; private set; }

    public static bool IsTime(string text) => CodeBook.IsNumber(text) || Clock().IsMatch(text) || Date().IsMatch(text);

    /// <summary>A number, unless a comma in it could as well separate thousands.</summary>
    public static double? PlainNumber(string text) =>
        Grouped().IsMatch(text) && text.Contains(',') ? null : EdfText.Number(text.Replace('−', '-'));

    public double[] Onsets()
    {
        var rows = table.Rows;
        if (rows.Count == 0 || !Clock().IsMatch(rows[0][columns.Onset]))
        {
            return
            [
                .. Numbers(columns.Onset)
                    .Select((number, row) => number ?? throw table.Error(rows[row], "the onset is missing.")),
            ];
        }

        var clock = rows.Select(row => ClockS(row, columns.Onset)).ToArray();
        var days = Days();
        var onsets = new double[rows.Count];
        for (var row = 1; row < rows.Count; row++)
        {
            onsets[row] = days is null
                ? onsets[row - 1] + Math.IEEERemainder(clock[row] - clock[row - 1], DayS)
                : ((days[row] - days[0]) * DayS) + clock[row] - clock[0];
        }

        // Times from 0:00:00 without a date are time elapsed.
        TimeOfDay = clock[0] == 0 && days is null ? null : TimeSpan.FromSeconds(clock[0]);
        Start += TimeOfDay;
        return onsets;
    }

    /// <summary>Null if the table gives neither durations nor ends.</summary>
    public double[]? Durations(double[] onsets)
    {
        var rows = table.Rows;
        bool IsClock(int column) => rows.Any(row => Clock().IsMatch(row[column]));
        var lengths =
            columns.Duration >= 0
                ? IsClock(columns.Duration)
                    ? rows.Select(row => ClockS(row, columns.Duration))
                    : Numbers(columns.Duration).Select(number => number ?? 0)
                : columns.End < 0 || columns.Onset < 0
                    ? null
                    : IsClock(columns.End)
                        ? rows.Select(row => (ClockS(row, columns.End) - ClockS(row, columns.Onset) + DayS) % DayS)
                        : Numbers(columns.End).Zip(onsets, (end, onset) => end - onset ?? 0);
        return lengths
            ?.Select((length, row) => length >= 0 ? length : throw table.Error(rows[row], "it ends before it starts."))
            .ToArray();
    }

    private double?[] Numbers(int column)
    {
        var unit = LabelColumns.SecondsPerUnit(headings[column])
            ?? throw table.Error(table.Header!, $"the column {TextFile.Quote(headings[column])} must be in seconds.");
        var cells = table.Rows.SelectMany(row => new[] { row[columns.Onset], row[columns.Duration], row[columns.End] });
        var decimalComma = cells.Any(cell => cell.Contains(',') && !Grouped().IsMatch(cell) && CodeBook.IsNumber(cell));
        var (largestWhole, fractional) = (
            0.0,
            table.Rows.Any(row => row[column].Contains('.') && !Grouped().IsMatch(row[column])));
        return
        [
            .. table.Rows.Select(row =>
            {
                var text = row[column];
                if (TextFile.Fold(text) is "" or "na" or "nan")
                {
                    return null;
                }
                var number = decimalComma
                    ? text.Contains('.')
                        ? null
                        : EdfText.Number(text)
                    : PlainNumber(text);

                // 1.020 after 990 has a point for thousands.
                if (number is null || (!fractional && Grouped().IsMatch(text) && number < largestWhole && largestWhole >= 100))
                {
                    throw table.Error(
                        row,
                        $"{TextFile.Quote(text)} cannot be read as {headings[column]}: "
                            + "write seconds with a point for decimals and no separator for thousands, or hh:mm:ss.");
                }
                largestWhole = text.All(char.IsAsciiDigit) ? Math.Max(largestWhole, number.Value) : largestWhole;
                return number * unit;
            }),
        ];
    }

    private double ClockS(TextRow row, int column)
    {
        var parts = Clock().Match(row[column]).Groups;
        double Part(string name) => EdfText.Number(parts[name].Value) ?? 0;
        var hour = parts["half"].Success ? (Part("h") % 12) + (parts["half"].Value is "p" or "P" ? 12 : 0) : Part("h");
        return parts[0].Success && Part("m") < 60 && Part("s") < 60
            ? (hour * 3600) + (Part("m") * 60) + Part("s")
            : throw table.Error(row, $"{TextFile.Quote(row[column])} is not a time of the form hh:mm:ss.");
    }

    // Each row's day, in the order of day and month that is possible for every row and makes the table shortest.
    private int[]? Days()
    {
        var dates = table.Rows.Select(row => Date().Match(row[columns.Date >= 0 ? columns.Date : columns.Onset]).Groups).ToList();
        int[]? Read(int year, int month, int day)
        {
            var days = dates
                .Select(parts =>
                    DateOnly.TryParseExact(
                        $"{(parts[year].Length == 2 ? "20" : "")}{parts[year]}-{parts[month]}-{parts[day]}",
                        "yyyy-M-d",
                        out var date)
                        ? date.DayNumber
                        : -1)
                .ToArray();
            return days.Contains(-1) ? null : days;
        }

        var readings = (dates[0][1].Length == 4 ? [Read(1, 2, 3)] : new[] { Read(3, 2, 1), Read(3, 1, 2) })
            .OfType<int[]>()
            .OrderBy(days => days.Max() - days.Min())
            .ToList();
        if (
            readings is [var best, .. var others]
            && dates[0][1].Length + dates[0][3].Length > 4
            && others.All(days => days[0] == best[0] || days.Max() - days.Min() > best.Max() - best.Min()))
        {
            Start = DateOnly.FromDayNumber(best[0]).ToDateTime(TimeOnly.MinValue);
        }

        // A column of dates may name the night, and stay the same past midnight.
        return readings is [var shortest, ..] && (columns.Date < 0 || shortest.Distinct().Count() > 1) ? shortest : null;
    }

    [GeneratedRegex(
        @"(?:^|[ T])(?<h>[0-9]{1,2})(?::(?<m>[0-9]{2}):|\.(?<m>[0-9]{2})\.)(?<s>[0-9]{2}(?:[.,][0-9]+)?) ?(?:(?<half>[AaPp])\.?[Mm]\.?|Z|[+-][0-9:]{4,5})?$"
    )]
    private static partial Regex Clock();

    [GeneratedRegex(@"^([0-9]{1,4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,4})(?=[ T,]|(?<=[-/]\d+|\d{4})$)")]
    private static partial Regex Date();

    [GeneratedRegex("^[1-9][0-9]{0,2}(?:[.,][0-9]{3})+$")]
    private static partial Regex Grouped();
}
