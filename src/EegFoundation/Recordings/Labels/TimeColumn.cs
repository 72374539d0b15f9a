using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>
/// A label table's times: seconds, or clock times that may pass midnight. What could be read in two ways is refused.
/// </summary>
internal sealed class TimeColumn(TextTable table, string[] headings, LabelColumns columns)
{
    private const double DayS = 24 * 3600;

    // What spreadsheets call 1 January 1970.
    private const double FirstSerialDay = 25569;

    // September 2001 as a Unix time; no recording lasts that long.
    private const double LeastUnixTime = 1e9;

    private readonly NumberColumns numbers = new(table, headings, columns);

    /// <summary>The first row's clock time, if its date can be read in one way only.</summary>
    public DateTime? Start { get; private set; }

    /// <summary>The first row's time of day; null if the onsets count from the recording's start.</summary>
    public TimeSpan? TimeOfDay { get; private set; }

    public TimeAxis Axis { get; private set; }

    public bool LacksDates { get; private set; }

    public List<string> Warnings { get; } = [];

    /// <summary>
    /// Each row's onset in seconds, which for clock times counts from the first row. It also sets <see cref="Start"/>,
    /// <see cref="TimeOfDay"/>, <see cref="Axis"/> and <see cref="LacksDates"/>, so call it before reading those.
    /// </summary>
    public double[] Onsets() => StartsWithClock(columns.Onset) ? OnsetsFromClock() : OnsetsFromNumbers();

    /// <summary>For a table with ends or durations but no onsets: each row starts where the one before it ends.</summary>
    public (double[] Onsets, double[] Lengths) EndToEnd()
    {
        var ends = columns.End < 0 ? null : Ends();
        var durations = columns.Duration < 0 ? null : Durations([]);
        if (ends is null && LookLikeEnds(durations!))
        {
            throw table.Error(table.Header!, "its durations only ever rise, as ends do; call the column end, or add onsets.");
        }

        var onsets = new double[table.Rows.Count];
        var lengths = new double[table.Rows.Count];
        var previousEndS = 0.0;
        for (var row = 0; row < table.Rows.Count; row++)
        {
            lengths[row] = durations is null ? ends![row] - previousEndS : durations[row];
            onsets[row] = ends is null ? previousEndS : ends[row] - lengths[row];
            previousEndS = lengths[row] > 0 ? onsets[row] + lengths[row] : throw EndsBeforeStart(row);
        }

        return (onsets, lengths);
    }

    /// <summary>Null if the table gives neither durations nor ends.</summary>
    public double[]? Durations(double[] onsets)
    {
        var hasOnsetsAndEnds = columns.Onset >= 0 && columns.End >= 0;
        if (columns.Duration < 0 && !hasOnsetsAndEnds)
        {
            return null;
        }

        var lengths = columns.Duration >= 0 ? StatedDurations() : DurationsUntilEnds(onsets);
        return [.. lengths.Select((length, row) => length >= 0 ? length : throw EndsBeforeStart(row))];
    }

    // Luna writes a length in the place of an end as +30.
    private static bool IsLength(string end) => end.StartsWith('+');

    private static bool LookLikeEnds(double[] durations) =>
        durations.Length > 3 && durations.Zip(durations.Skip(1)).All(pair => pair.First < pair.Second);

    // Without dates, each row is taken to lie within twelve hours of the one before it.
    private static double[] SinceFirstRow(double[] clockS, int[]? days)
    {
        var onsets = new double[clockS.Length];
        for (var row = 1; row < clockS.Length; row++)
        {
            onsets[row] = days is null
                ? onsets[row - 1] + Math.IEEERemainder(clockS[row] - clockS[row - 1], DayS)
                : ((days[row] - days[0]) * DayS) + clockS[row] - clockS[0];
        }

        return onsets;
    }

    private double[] OnsetsFromClock()
    {
        var clockS = table.Rows.Select(row => ClockS(row, columns.Onset)).ToArray();
        var hasDateColumn = columns.Date >= 0;
        var dates = DateColumn.Read(table.Rows.Select(row => row[hasDateColumn ? columns.Date : columns.Onset]));

        // A column of dates may name the night, and stay the same past midnight.
        var namesTheNight = hasDateColumn && dates?.Days.Distinct().Count() == 1;
        var days = namesTheNight ? null : dates?.Days;
        var onsets = SinceFirstRow(clockS, days);
        if (CountsFromZero(dates?.FirstDay, clockS[0]))
        {
            return Array.ConvertAll(onsets, onsetS => onsetS + clockS[0]);
        }

        var saysClock = days is not null
            || TextFile.Fold(Heading(columns.Onset)) is "clock" or "clocktime" or "timeofday"
            || TimeText.HasAmOrPm(table.Rows[0][columns.Onset]);
        Axis = saysClock || clockS[0] >= 3600 ? TimeAxis.Clock : TimeAxis.Either;
        LacksDates = days is null;
        TimeOfDay = TimeSpan.FromSeconds(clockS[0]);
        Start = dates?.FirstDay + TimeOfDay;
        return onsets;
    }

    // Other ways of counting time are numbers too, and would put every label in the wrong place.
    private double[] OnsetsFromNumbers()
    {
        var onsets = numbers.Required(columns.Onset, "onset");
        if (onsets.Length > 0 && onsets.Min() >= LeastUnixTime)
        {
            throw NotSeconds("Unix times, whose time zone the recording does not state");
        }

        var isCrowded = onsets.Length > 2 && onsets.Max() - onsets.Min() is > 0 and < 1.5;
        if (isCrowded && (columns.HoldsStagesOnly || onsets[0] > FirstSerialDay))
        {
            throw NotSeconds("a spreadsheet's days");
        }

        return onsets;
    }

    private double[] Ends() => StartsWithClock(columns.End) ? ElapsedEnds() : numbers.Required(columns.End, "end");

    // Ends by the clock leave the first row without a start.
    private double[] ElapsedEnds()
    {
        var ends = table.Rows.Select(row => ClockS(row, columns.End)).ToArray();
        var passesMidnight = ends.Zip(ends.Skip(1)).Any(pair => pair.Second < pair.First);
        if (ends[0] is 0 or >= DayS / 4 || passesMidnight)
        {
            throw table.Error(
                table.Rows[0],
                "its ends are clock times, and nothing says when it starts; add a column of onsets.");
        }

        if (!SaysElapsed(columns.End))
        {
            Warnings.Add("Its ends are read as time elapsed; if they are clock times, add a column of onsets.");
        }

        return ends;
    }

    private IEnumerable<double> StatedDurations()
    {
        if (HasClock(columns.Duration))
        {
            return table.Rows.Select(row => LabelTable.IsMissing(row[columns.Duration]) ? 0 : ClockS(row, columns.Duration));
        }

        return numbers.Optional(columns.Duration).Select(seconds => seconds ?? 0);
    }

    private IEnumerable<double> DurationsUntilEnds(double[] onsets)
    {
        if (HasClock(columns.Onset) || HasClock(columns.End))
        {
            return table.Rows.Select(DurationUntilClockEnd);
        }

        double? Duration(double? end, int row) => IsLength(table.Rows[row][columns.End]) ? end : end - onsets[row];
        return numbers.Optional(columns.End).Select((end, row) => Duration(end, row) ?? 0);
    }

    private double DurationUntilClockEnd(TextRow row)
    {
        var end = row[columns.End];
        if (LabelTable.IsMissing(end))
        {
            return 0;
        }

        if (IsLength(end) && TimeText.PlainNumber(end) is { } seconds)
        {
            return seconds;
        }

        return (ClockS(row, columns.End) - ClockS(row, columns.Onset) + DayS) % DayS;
    }

    // Programs without a type for time elapsed put it on their day zero: MNE and pandas 1970, Python 1900, spreadsheets 1899.
    // An evening on such a day is more likely a clock time whose date was removed.
    private bool CountsFromZero(DateTime? firstDay, double firstS)
    {
        var isDayZero = firstDay is { Year: 1970 or 1900, DayOfYear: 1 } or { Year: 1899 };
        var isEvening = firstS >= 0.75 * DayS;
        var isTimedelta = table.Rows[0][columns.Onset].StartsWith("0 days ", StringComparison.Ordinal);
        return SaysElapsed(columns.Onset) || isTimedelta || (isDayZero && !isEvening);
    }

    private bool SaysElapsed(int column) =>
        Heading(column).Contains("elapsed", StringComparison.OrdinalIgnoreCase)
        || Heading(column).Contains("relative", StringComparison.OrdinalIgnoreCase);

    private bool StartsWithClock(int column) => table.Rows.Count > 0 && TimeText.IsClock(table.Rows[0][column]);

    private bool HasClock(int column) => table.Rows.Any(row => TimeText.IsClock(row[column]));

    private string Heading(int column) => headings.ElementAtOrDefault(column) ?? "";

    private double ClockS(TextRow row, int column) =>
        TimeText.ClockS(row[column])
        ?? throw table.Error(row, $"{TextFile.Quote(row[column])} is not a time of the form hh:mm:ss.");

    private EegFoundationException EndsBeforeStart(int row) => table.Error(table.Rows[row], "it ends before it starts.");

    private EegFoundationException NotSeconds(string lookalike) =>
        table.Error(
            table.Rows[0],
            $"its onsets look like {lookalike}; write local clock times, or seconds from the recording's start.");
}
