using System.Globalization;

namespace EegFoundation.Recordings.Edf;

/// <summary>A header's start. Either part is null where it is invalid or a placeholder.</summary>
internal readonly record struct EdfStart(DateOnly? Date, TimeOnly? Time)
{
    /// <summary>The earliest start that the format can state, which writers use for "unknown".</summary>
    public static readonly DateTime Placeholder = new(1985, 1, 1);

    public static EdfStart Parse(string recordingField, string dateField, string timeField, List<string> warnings)
    {
        var (date, time) = (ParseDate(dateField), ParseTime(timeField));
        var stated = recordingField.Split(' ') is ["Startdate", var word, ..] ? word : null;

        // The four-digit year of EDF+ settles the century.
        if (
            DateOnly.TryParseExact(stated, "dd-MMM-yyyy", CultureInfo.InvariantCulture, DateTimeStyles.None, out var full)
            && (date is not { } brief || (brief.Year % 100, brief.Month, brief.Day) == (full.Year % 100, full.Month, full.Day)))
        {
            date = full;
        }

        if (date is null || time is null)
        {
            warnings.Add($"The start '{dateField} {timeField}' is no valid date and time, and is taken as unknown.");
        }

        date = stated == "X" || date == DateOnly.FromDateTime(Placeholder) ? null : date;
        return new(date, date is null && time == TimeOnly.MinValue ? null : time);
    }

    private static DateOnly? ParseDate(string field)
    {
        if (Parts(field) is not [var day and >= 1, var month and >= 1 and <= 12, var year and >= 0 and <= 99])
        {
            return null;
        }

        year += year >= 85 ? 1900 : 2000;
        return day <= DateTime.DaysInMonth(year, month) ? new DateOnly(year, month, day) : null;
    }

    private static TimeOnly? ParseTime(string field) =>
        Parts(field) is [var hour and >= 0 and < 24, var minute and >= 0 and < 60, var second and >= 0 and < 60]
            ? new TimeOnly(hour, minute, second)
            : null;

    private static int[] Parts(string field) =>
        [
            .. field
                .Split([.. field.Where(letter => !char.IsAsciiDigit(letter))], StringSplitOptions.RemoveEmptyEntries)
                .Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out var n) ? n : -1),
        ];
}
