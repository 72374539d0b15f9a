using System.Text.RegularExpressions;
using EegFoundation.Recordings.Edf;

namespace EegFoundation.Recordings.Labels;

/// <summary>Reads one cell of a table as a number, a clock time or a date.</summary>
internal static partial class TimeText
{
    public static bool IsClock(string text) => Clock().IsMatch(text);

    public static bool IsDate(string text) => Date().IsMatch(text) && !IsClock(text);

    public static bool IsTime(string text) => CodeBook.IsNumber(text) || IsClock(text) || Date().IsMatch(text);

    public static bool HasAmOrPm(string text) => Clock().Match(text).Groups["half"].Success;

    /// <summary>Whether its points or commas could separate thousands, as in 1,020 and 1.020.</summary>
    public static bool MayGroupThousands(string text) => Grouped().IsMatch(text);

    /// <summary>A number, unless a comma in it could as well separate thousands.</summary>
    public static double? PlainNumber(string text) =>
        MayGroupThousands(text) && text.Contains(',') ? null : EdfText.Number(text.Replace('−', '-'));

    /// <summary>A clock time in seconds from midnight; null if the text is none.</summary>
    public static double? ClockS(string text)
    {
        var match = Clock().Match(text);
        double Part(string name) => EdfText.Number(match.Groups[name].Value) ?? 0;
        if (!match.Success || Part("m") >= 60 || Part("s") >= 60)
        {
            return null;
        }

        var hour = Part("h");
        if (match.Groups["half"].Success)
        {
            var isAfternoon = match.Groups["half"].Value is "p" or "P";
            hour = (hour % 12) + (isAfternoon ? 12 : 0);
        }

        return (hour * 3600) + (Part("m") * 60) + Part("s");
    }

    /// <summary>The three numbers of the date that the text starts with, as written; empty if there is no date.</summary>
    public static (string First, string Second, string Third) DateParts(string text)
    {
        var parts = Date().Match(text).Groups;
        return (parts[1].Value, parts[2].Value, parts[3].Value);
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
