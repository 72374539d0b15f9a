using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace EegFoundation.Experiments.Configs;

internal static partial class YamlWriter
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
                node?.GetValueKind() == JsonValueKind.String ? Text(node.ToString()) : Literal(node),
            ],
        };

    // YAML 1.1, which PyYAML reads, takes 5E-05 for text: its floats need a point.
    private static Scalar Literal(JsonNode? node) => new(BareMantissa().Replace(node?.ToJsonString() ?? "null", "$0.0"));

    // Quoted unless it is a word, so that a subject called 007, null or No stays text for every YAML reader.
    private static Scalar Text(string text) =>
        new(default, default, text, PlainWord().IsMatch(text) ? ScalarStyle.Any : ScalarStyle.SingleQuoted, true, true);

    [GeneratedRegex("^-?[0-9]+(?=[Ee])")]
    private static partial Regex BareMantissa();

    [GeneratedRegex(@"^(?!(?i:null|true|false|yes|no|on|off|y|n)\z)[A-Za-z][A-Za-z0-9_.-]*\z", RegexOptions.CultureInvariant)]
    private static partial Regex PlainWord();
}
