using System.Text.Json;
using System.Text.Json.Nodes;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace EegFoundation.Experiments.Configs;

internal static class YamlWriter
{
    public static string Write(JsonNode root)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(text);
        foreach (
            var item in (ParsingEvent[])
                [new StreamStart(), new DocumentStart(), .. Events(root), new DocumentEnd(true), new StreamEnd()])
        {
            emitter.Emit(item);
        }

        return text.ToString();
    }

    private static IEnumerable<ParsingEvent> Events(JsonNode? node) =>
        node switch
        {
            JsonObject map =>
            [
                new MappingStart(),
                .. map.SelectMany(entry => Events(entry.Value).Prepend(Text(entry.Key))),
                new MappingEnd(),
            ],
            JsonArray list =>
            [
                new SequenceStart(
                    default,
                    default,
                    true,
                    list.All(item => item is JsonValue) ? SequenceStyle.Flow : SequenceStyle.Block),
                .. list.SelectMany(Events),
                new SequenceEnd(),
            ],
            _ =>
            [
                node?.GetValueKind() == JsonValueKind.String ? Text(node.ToString()) : new Scalar(node?.ToJsonString() ?? "null"),
            ],
        };

    // Quoted unless it is a word, so that a subject called 007 or null stays text for every YAML reader.
    private static Scalar Text(string text) =>
        new(
            default,
            default,
            text,
            text is [var first, ..] && char.IsLetter(first) && !text.Equals("null", StringComparison.OrdinalIgnoreCase)
                ? ScalarStyle.Any
                : ScalarStyle.SingleQuoted,
            true,
            true);
}
