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

    // What spreadsheets call 1 January 1970.
    private const double FirstSerialDay = 25569;

    /// <summary>The first row's clock time, if its date can be read in one way only.</summary>
    public DateTime? Start { get; private set; }

    public TimeSpan? TimeOfDay { get; private set; }

    public TimeAxis Axis { get; private set; }

    public List<string> Warnings { get; } = [];

    public static bool IsClock(string text) => Clock().IsMatch(text);

    public static bool IsDate(string text) => Date().IsMatch(text) && !IsClock(text);

    public static bool IsTime(string text) => CodeBook.IsNumber(text) || Clock().IsMatch(text) || Date().IsMatch(text);

    /// <summary>A number, unless a comma in it could as well separate thousands.</summary>
    public static double? PlainNumber(string text) =>
        Grouped().IsMatch(text) && text.Contains(',') ? null : EdfText.Number(text.Replace('−', '-'));

    public double[] Onsets()
    {
        var rows = table.Rows;
        if (rows.Count == 0 || !Clock().IsMatch(rows[0][columns.Onset]))
        {
            return Seconds();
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

        if (CountsFromZero(clock[0]))
        {
            Start = null;
            return Array.ConvertAll(onsets, onsetS => onsetS + clock[0]);
        }

        var saysClock = days is not null
            || TextFile.Fold(Heading(columns.Onset)) is "clock" or "clocktime" or "timeofday"
            || Clock().Match(rows[0][columns.Onset]).Groups["half"].Success;
        Axis = saysClock || clock[0] >= 3600 ? TimeAxis.Clock : TimeAxis.Either;
        TimeOfDay = TimeSpan.FromSeconds(clock[0]);
        Start += TimeOfDay;
        return onsets;
    }

    /// <summary>For a table with ends or durations but no onsets: each row starts where the one before it ends.</summary>
    public (double[] Onsets, double[] Lengths) EndToEnd()
    {
        var rows = table.Rows;
        var ends = columns.End < 0 ? null
            : rows is [var first, ..] && IsClock(first[columns.End]) ? ElapsedEnds()
            : Given(columns.End, "end");
        var durations = columns.Duration < 0 ? null : Durations([]);
        if (ends is null && durations!.Length > 3 && durations.Zip(durations.Skip(1)).All(pair => pair.First < pair.Second))
        {
            throw table.Error(table.Header!, "its durations only ever rise, as ends do; call the column end, or add onsets.");
        }

        var (onsets, lengths, previousS) = (new double[rows.Count], new double[rows.Count], 0.0);
        for (var row = 0; row < rows.Count; row++)
        {
            lengths[row] = durations?[row] ?? ends![row] - previousS;
            onsets[row] = ends?[row] - lengths[row] ?? previousS;
            previousS = lengths[row] > 0 ? onsets[row] + lengths[row] : throw table.Error(rows[row], "it ends before it starts.");
        }
        return (onsets, lengths);
    }

    /// <summary>Null if the table gives neither durations nor ends.</summary>
    public double[]? Durations(double[] onsets)
    {
        var rows = table.Rows;
        var lengths = columns switch
        {
            { Duration: >= 0 } when rows.Any(row => IsClock(row[columns.Duration])) =>
                rows.Select(row => LabelTable.IsMissing(row[columns.Duration]) ? 0 : ClockS(row, columns.Duration)),
            { Duration: >= 0 } => Numbers(columns.Duration).Select(number => number ?? 0),
            { End: < 0 } or { Onset: < 0 } => null,
            _ when rows.Any(row => IsClock(row[columns.Onset]) || IsClock(row[columns.End])) => rows.Select(UntilClockEnd),
            _ => Numbers(columns.End).Select((end, row) => (IsLength(rows[row][columns.End]) ? end : end - onsets[row]) ?? 0),
        };
        return lengths
            ?.Select((length, row) => length >= 0 ? length : throw table.Error(rows[row], "it ends before it starts."))
            .ToArray();
    }

    // Luna writes a length in the place of an end as +30.
    private static bool IsLength(string end) => end.StartsWith('+');

    // Other ways of counting time are numbers too, and would put every label in the wrong place.
    private double[] Seconds()
    {
        var onsets = Given(columns.Onset, "onset");
        var isCrowded = onsets.Length > 2 && onsets.Max() - onsets.Min() is > 0 and < 1.5;
        var mistaken = onsets.Length > 0 && onsets.Min() >= 1e9 ? "Unix times, whose time zone the recording does not state"
            : isCrowded && (columns.HoldsStagesOnly || onsets[0] > FirstSerialDay) ? "a spreadsheet's days"
            : null;
        return mistaken is null
            ? onsets
            : throw table.Error(
                table.Rows[0],
                $"its onsets look like {mistaken}; write local clock times, or seconds from the recording's start.");
    }

    private double[] Given(int column, string what) =>
        [.. Numbers(column).Select((number, row) => number ?? throw table.Error(table.Rows[row], $"the {what} is missing."))];

    // Ends by the clock leave the first row without a start.
    private double[] ElapsedEnds()
    {
        var ends = table.Rows.Select(row => ClockS(row, columns.End)).ToArray();
        if (ends[0] is 0 or >= DayS / 4 || ends.Zip(ends.Skip(1)).Any(pair => pair.Second < pair.First))
        {
            throw table.Error(
                table.Rows[0],
                "its ends are clock times, and nothing says when it starts; add a column of onsets.");
        }
        if (!Elapsed().IsMatch(Heading(columns.End)))
        {
            Warnings.Add("Its ends are read as time elapsed; if they are clock times, add a column of onsets.");
        }
        return ends;
    }

    private double UntilClockEnd(TextRow row) =>
        LabelTable.IsMissing(row[columns.End]) ? 0
        : IsLength(row[columns.End]) && PlainNumber(row[columns.End]) is { } seconds ? seconds
        : (ClockS(row, columns.End) - ClockS(row, columns.Onset) + DayS) % DayS;

    private string Heading(int column) => headings.ElementAtOrDefault(column) ?? "";

    // Programs without a type for time elapsed put it on their day zero: MNE and pandas 1970, Python 1900, spreadsheets 1899.
    // An evening on such a day is more likely a clock time whose date was removed.
    private bool CountsFromZero(double firstS) =>
        Elapsed().IsMatch(Heading(columns.Onset))
        || table.Rows[0][columns.Onset].StartsWith("0 days ", StringComparison.Ordinal)
        || (Start is ({ Year: 1970 or 1900, DayOfYear: 1 } or { Year: 1899 }) && firstS < 0.75 * DayS);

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

    [GeneratedRegex("elapsed|relative", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Elapsed();

    [GeneratedRegex("^[1-9][0-9]{0,2}(?:[.,][0-9]{3})+$")]
    private static partial Regex Grouped();
}
