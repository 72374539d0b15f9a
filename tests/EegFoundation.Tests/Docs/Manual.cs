using System.Text.RegularExpressions;

namespace EegFoundation.Tests.Docs;

/// <summary>The pages of the manual, and the code in them.</summary>
internal static class Manual
{
    public static readonly string[] Pages =
    [
        .. Directory.GetFiles(TestPaths.Root, "*.md"),
        .. Directory.GetFiles(Path.Combine(TestPaths.Root, "docs"), "*.md", SearchOption.AllDirectories),
    ];

    public static IEnumerable<string> Blocks(string page, string language) => Matches(page, $"```{language}\r?\n(.*?)```");

    /// <summary>What stands between single backticks, outside the blocks.</summary>
    public static IEnumerable<string> Spans(string page)
    {
        var prose = Regex.Replace(File.ReadAllText(page), "```.*?```", "", RegexOptions.Singleline);
        return Regex.Matches(prose, "`([^`]*)`").Select(match => match.Groups[1].Value.ReplaceLineEndings(" "));
    }

    /// <summary>The first group of each match of <paramref name="pattern"/>.</summary>
    public static IEnumerable<string> Matches(string page, string pattern) =>
        Regex.Matches(File.ReadAllText(page), pattern, RegexOptions.Singleline).Select(match => match.Groups[1].Value);
}
