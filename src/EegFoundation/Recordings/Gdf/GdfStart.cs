using System.Buffers.Binary;
using System.Globalization;

namespace EegFoundation.Recordings.Gdf;

/// <summary>The start of a recording; null where it is blank or no date.</summary>
internal static class GdfStart
{
    private const double DayOf1970 = 719529, DayOf1800 = 657438, DayOf9000 = 3287184;

    /// <summary>Version 1 writes the digits from the year to the hundredths of a second, which may be blank.</summary>
    public static DateTime? FromDigits(string text) =>
        DateTime.TryParseExact(text, ["yyyyMMddHHmmssff", "yyyyMMddHHmmss"], CultureInfo.InvariantCulture, default, out var start)
        && start.Year is >= 1800 and < 9000
            ? start
            : null;

    /// <summary>Version 2 counts days from the year 0, in steps of 2^-32. Rounding keeps a whole second whole.</summary>
    public static DateTime? FromDays(ReadOnlySpan<byte> field)
    {
        var days = Math.ScaleB(BinaryPrimitives.ReadUInt64LittleEndian(field), -32);
        return days is >= DayOf1800 and < DayOf9000
            ? new DateTime(1970, 1, 1).AddMilliseconds(Math.Round((days - DayOf1970) * TimeSpan.MillisecondsPerDay))
            : null;
    }
}
