using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace EegFoundation.Recordings.Edf;

internal static class EdfText
{
    /// <summary>Headers should be ASCII and annotations UTF-8, but devices write UTF-8 or Latin-1 in both.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) =>
        (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);

    public static string Field(ReadOnlySpan<byte> bytes) => Decode(bytes).Replace('\0', ' ').Trim();

    /// <summary>A finite number, or null. Some writers use their locale's decimal comma.</summary>
    public static double? Number(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
        && double.IsFinite(value) ? value : null;
}
