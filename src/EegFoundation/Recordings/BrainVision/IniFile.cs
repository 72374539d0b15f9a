using System.Text;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.BrainVision;

/// <summary>The keys of a BrainVision header or marker file, by section. Case does not matter.</summary>
internal sealed class IniFile
{
    private readonly List<(string Section, string Key, string Value)> entries = [];
    private readonly string? codePageGuess;

    public IniFile(string path)
    {
        var text = TextFile.Read(path, out var guess);
        codePageGuess = guess is null ? null : $"{Path.GetFileName(path)}: {guess}";
        var section = "";
        foreach (var line in text.Split('\n', StringSplitOptions.TrimEntries))
        {
            if (line is ['[', .., ']'])
            {
                section = TextFile.Fold(line);
            }
            else if (!line.StartsWith(';') && section != "comment" && line.Split('=', 2) is [var key, var value])
            {
                entries.Add((section, key.Trim().ToUpperInvariant(), Plain(value)));
            }
        }
    }

    public string? this[string key] =>
        entries.Find(entry => entry.Key.Equals(key, StringComparison.OrdinalIgnoreCase)).Value?.Trim() is { Length: > 0 } value
            ? value
            : null;

    /// <summary>A section's lines as their key and fields, in which <c>\1</c> stands for a comma.</summary>
    public IEnumerable<(string Key, string[] Fields)> Lists(string section) =>
        entries
            .Where(entry => entry.Section == TextFile.Fold(section))
            .Select(entry => (entry.Key, entry.Value.Split(',').Select(field => field.Replace(@"\1", ",").Trim()).ToArray()));

    /// <summary>Warns of a guessed code page only where it decides a name, since most old files have a µ in a unit.</summary>
    public IEnumerable<string> CodePageWarnings(IEnumerable<string> names) =>
        codePageGuess is not null && names.Any(name => !Ascii.IsValid(name)) ? [codePageGuess] : [];

    // Editors and scripts leave no-break spaces, and quotes around a whole value.
    private static string Plain(string value)
    {
        var text = value.Replace('\u00A0', ' ').Trim();
        return text is ['"', .. var inner, '"'] && !inner.Contains('"') ? inner : text;
    }
}
