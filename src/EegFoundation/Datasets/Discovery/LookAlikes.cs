using System.Text.RegularExpressions;

namespace EegFoundation.Datasets.Discovery;

/// <summary>Points out names in a manifest that look the same to a person, and differ to a program.</summary>
internal static partial class LookAlikes
{
    private const string Ways = "only in case, a final period, or how a letter or its accent is written";
    private const int FullWidthShift = 0xFEE0;

    public static void WarnOfNames(string manifest, string column, IEnumerable<string> names, Action<string> warn)
    {
        foreach (var alike in names.Distinct().GroupBy(Outline).Where(spellings => spellings.Count() > 1))
        {
            warn(
                $"{manifest}: in the column {column}, '{string.Join("' and '", alike)}' count as different, "
                    + $"but differ {Ways}; spell them alike if they are one.");
        }
    }

    public static void WarnOfMissingFiles(IEnumerable<string> paths, Action<string> warn)
    {
        var missing = paths.Where(path => !File.Exists(path)).GroupBy(Path.GetDirectoryName);
        foreach (var folder in missing.Where(folder => Directory.Exists(folder.Key)))
        {
            var present = Directory.EnumerateFiles(folder.Key!).ToLookup(Outline);
            foreach (var path in folder.Where(path => present.Contains(Outline(path))))
            {
                warn($"{path}: is not there, but {present[Outline(path)].First()} is, which differs {Ways}; copy its name.");
            }
        }
    }

    // string.Normalize does nothing in a program with invariant globalization, so all accented letters are made one.
    private static string Outline(string name) =>
        FullWidth()
            .Replace(Accented().Replace(name, "?"), letter => $"{(char)(letter.Value[0] - FullWidthShift)}")
            .TrimEnd('.')
            .ToUpperInvariant();

    [GeneratedRegex(@"[A-Za-z]\p{Mn}+|[\u00C0-\u024F\u1E00-\u1EFF]")]
    private static partial Regex Accented();

    [GeneratedRegex(@"[\uFF01-\uFF5E]")]
    private static partial Regex FullWidth();
}
