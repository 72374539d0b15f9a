namespace EegFoundation.Recordings.Labels;

/// <summary>A label table's dates, in the order of day and month that fits every row and makes the table shortest.</summary>
/// <param name="Days">Each row's day number.</param>
/// <param name="FirstDay">The first row's date, if it can be read in one way only.</param>
internal sealed record DateColumn(int[] Days, DateTime? FirstDay)
{
    /// <summary>Null unless every cell starts with a date.</summary>
    public static DateColumn? Read(IEnumerable<string> cells)
    {
        var dates = cells.Select(TimeText.DateParts).ToList();
        var readings = Readings(dates).OfType<int[]>().OrderBy(DaysSpanned).ToList();
        if (readings.Count == 0)
        {
            return null;
        }

        var shortest = readings[0];
        var hasFullYear = dates[0].First.Length + dates[0].Third.Length > 4;
        var hasRival = readings.Any(other => other[0] != shortest[0] && DaysSpanned(other) == DaysSpanned(shortest));
        var firstDay = DateOnly.FromDayNumber(shortest[0]).ToDateTime(TimeOnly.MinValue);
        return new DateColumn(shortest, hasFullYear && !hasRival ? firstDay : null);
    }

    private static int[]?[] Readings(List<(string First, string Second, string Third)> dates)
    {
        var yearComesFirst = dates[0].First.Length == 4;
        if (yearComesFirst)
        {
            return [DayNumbers(dates)];
        }

        var dayFirst = DayNumbers(dates.Select(date => (date.Third, date.Second, date.First)));
        var monthFirst = DayNumbers(dates.Select(date => (date.Third, date.First, date.Second)));
        return [dayFirst, monthFirst];
    }

    // Null if one of the dates does not exist.
    private static int[]? DayNumbers(IEnumerable<(string Year, string Month, string Day)> dates)
    {
        var days = new List<int>();
        foreach (var (year, month, day) in dates)
        {
            var century = year.Length == 2 ? "20" : "";
            if (!DateOnly.TryParseExact($"{century}{year}-{month}-{day}", "yyyy-M-d", out var date))
            {
                return null;
            }

            days.Add(date.DayNumber);
        }

        return [.. days];
    }

    private static int DaysSpanned(int[] days) => days.Max() - days.Min();
}
