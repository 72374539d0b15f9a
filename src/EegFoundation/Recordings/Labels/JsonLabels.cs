using System.Text.Json;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

/// <summary>
/// A JSON array of stages, or of objects that are a table's rows; by itself, or under a key such as <c>stages</c>.
/// </summary>
internal static class JsonLabels
{
    public static LabelFile? Read(string path, string text, LabelFileOptions options)
    {
        try
        {
            var root = JsonElement.Parse(
                text,
                new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip });
            var keys = root.ValueKind == JsonValueKind.Object ? root.EnumerateObject().ToList() : [];
            var list =
                root.ValueKind == JsonValueKind.Array
                    ? root
                    : keys.Find(key =>
                        TextFile.Fold(key.Name) is "stages" or "hypnogram" or "labels" or "annotations" or "events").Value;
            if (list.ValueKind != JsonValueKind.Array || list.GetArrayLength() == 0)
            {
                return null;
            }

            var codes = new CodeBook(
                options,
                string.Join(
                    '\n',
                    keys.Where(key => key.Value.ValueKind != JsonValueKind.Array)
                        .Select(key => $"{key.Name}: {key.Value}".Replace("\"", ""))));
            if (list[0].ValueKind != JsonValueKind.Object)
            {
                return LabelFile.FromEpochs(
                    path,
                    list.EnumerateArray().Select((item, index) => codes.Stage(item.ToString(), $"{path}, item {index + 1}")),
                    codes.EpochS);
            }

            var names = list[0].EnumerateObject().Select(key => key.Name).ToArray();
            var rows = list.EnumerateArray()
                .Select(
                    (item, index) =>
                        new TextRow(
                            index + 1,
                            [.. names.Select(name => item.TryGetProperty(name, out var value) ? value.ToString() : "")]));
            return LabelTable.Read(new TextTable(path, new TextRow(0, names), [.. rows]), codes, options);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new EegFoundationException($"{path}: is not a well-formed JSON list of labels: {error.Message}", error);
        }
    }
}
