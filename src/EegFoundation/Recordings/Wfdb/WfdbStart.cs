using System.Globalization;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Wfdb;

/// <summary>When a record starts. Many headers give a time of day without a date.</summary>
internal sealed record WfdbStart(DateTime? Moment, TimeSpan? TimeOfDay)
{
    private static readonly string[] TimeFormats = [@"h\:m\:s", @"h\:m\:s\.FFFFFFF", @"m\:s", @"m\:s\.FFFFFFF"];

    public static WfdbStart Of(WfdbHeader header, List<string> warnings)
    {
        // Zeros stand for a time or a date that is not known.
        var fields = header.StartFields;
        if (fields.All(IsZeros))
        {
            return new(null, null);
        }
        if (!TimeSpan.TryParseExact(fields[0], TimeFormats, CultureInfo.InvariantCulture, out var time))
        {
            warnings.Add($"The start time {TextFile.Quote(fields[0])} is not valid, and is ignored.");
            return new(null, null);
        }
        if (fields is not [_, var date] || IsZeros(date))
        {
            return new(null, time);
        }
        if (DateTime.TryParseExact(date, "d/M/yyyy", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day))
        {
            return new(day + time, time);
        }
        warnings.Add($"The start date {TextFile.Quote(date)} is not valid, and is ignored.");
        return new(null, time);
    }

    private static bool IsZeros(string field) => field.All(letter => letter is '0' or ':' or '/');
}
