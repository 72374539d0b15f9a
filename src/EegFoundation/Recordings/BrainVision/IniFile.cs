using EegFoundation.Runtime;

namespace EegFoundation.Recordings.BrainVision;

/// <summary>The keys of a BrainVision header or marker file, by section. Case does not matter.</summary>
internal sealed class IniFile
{
    private readonly List<(string Section, string Key, string Value)> entries = [];

    public IniFile(string path)
    {
        var section = "";
        foreach (var line in TextFile.Read(path).Split('\n', StringSplitOptions.TrimEntries))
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

    // Editors and scripts leave no-break spaces, and quotes around a whole value.
    private static string Plain(string value)
    {
        var text = value.Replace('\u00A0', ' ').Trim();
        return text is ['"', .. var inner, '"'] && !inner.Contains('"') ? inner : text;
    }
}
