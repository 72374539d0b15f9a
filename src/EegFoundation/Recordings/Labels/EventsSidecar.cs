using System.Text.Json;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>What BIDS's <c>events.json</c> says of the columns of an <c>events.tsv</c>.</summary>
internal sealed class EventsSidecar
{
    private readonly List<JsonElement> documents;

    public EventsSidecar(string table) => documents = [.. Paths(table).Select(Parse)];

    public static bool IsEventsTable(string path) =>
        Path.GetFileName(path).Split('_')[^1].Equals("events.tsv", StringComparison.OrdinalIgnoreCase);

    /// <summary>A table's sidecars, the nearest first: those whose name has no entity that its own lacks.</summary>
    public static List<string> Paths(string table)
    {
        static string[] Entities(string path) => Path.GetFileNameWithoutExtension(path).Split('_');
        var found = new List<string>();
        var folder = IsEventsTable(table) ? new FileInfo(table).Directory : null;

        // At most the folders of the modality, the session, the subject and the data set.
        for (var level = 0; folder is not null && level < 4; level++)
        {
            found.AddRange(
                Directory
                    .GetFiles(folder.FullName, "*events.json", new EnumerationOptions())
                    .Where(file => !Entities(file).Except(Entities(table)).Any())
                    .OrderByDescending(file => Entities(file).Length));
            var isInner = folder.Name is "eeg" or ['s', 'e', 's', '-', ..] or ['s', 'u', 'b', '-', ..];
            folder = isInner ? folder.Parent : null;
        }
        return found;
    }

    /// <summary>What separates the items of a list in a column's cells.</summary>
    public string? Delimiter(string column) =>
        Find(column, "Delimiter") is { ValueKind: JsonValueKind.String } mark ? mark.GetString() : null;

    /// <summary>A column's values and what each stands for.</summary>
    public IEnumerable<(string Code, string Meaning)> Levels(string column) =>
        Find(column, "Levels") is { ValueKind: JsonValueKind.Object } levels
            ? levels.EnumerateObject().Select(level => (level.Name, $"{Child(level.Value, "Description") ?? level.Value}"))
            : [];

    private static JsonElement? Child(JsonElement? parent, string name) =>
        parent is { ValueKind: JsonValueKind.Object } element && element.TryGetProperty(name, out var child) ? child : null;

    private static JsonElement Parse(string path)
    {
        try
        {
            return JsonElement.Parse(TextFile.Read(path), new JsonDocumentOptions { AllowTrailingCommas = true });
        }
        catch (Exception error) when (error is JsonException or IOException)
        {
            // Most tables need no sidecar, and bare codes that it would have explained are refused later.
            return default;
        }
    }

    private JsonElement? Find(string column, string key) =>
        documents.Select(document => Child(Child(document, column), key)).FirstOrDefault(value => value is not null);
}
