using EegFoundation.Runtime;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace EegFoundation.Experiments.Configs;

/// <summary>Reads YAML into nodes that know their line. Nesting and the growth from aliases are bounded.</summary>
internal sealed class YamlReader(string text, Func<long, string> origin)
{
    private const int MaxDepth = 32;
    private const int MaxNodes = 200_000;
    private readonly Parser parser = new(new StringReader(text));
    private readonly Dictionary<AnchorName, (ConfigNode Node, int Size)> anchors = [];
    private int nodes;

    /// <summary>The one document of the text, or null if there is none.</summary>
    public ConfigNode? Read()
    {
        try
        {
            parser.Consume<StreamStart>();
            ConfigNode? root = null;
            while (parser.TryConsume<DocumentStart>(out _))
            {
                var document = ReadNode(0);
                parser.Consume<DocumentEnd>();
                if (document is not ConfigScalar { Text: null })
                {
                    root = root is null
                        ? document
                        : throw document.Error("a second YAML document starts here; a config has one.");
                }
            }

            return root;
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            var line = (error as YamlException)?.Start.Line ?? parser.Current?.Start.Line ?? 1;
            throw new EegFoundationException(
                error.Message.Contains(" tab ", StringComparison.Ordinal) && TabbedLine(line) is { } tabbed
                    ? $"{origin(tabbed)}: is indented with a tab, which YAML forbids; use spaces."
                    : $"{origin(line)}: is not valid YAML: {error.Message}",
                error);
        }
    }

    // The parser names the line where the value before the tab began.
    private int? TabbedLine(long from)
    {
        static bool IsTabbed(string line) => line.TrimStart(' ').StartsWith('\t') && line.TrimStart() is [not '#', ..];
        var lines = text.Split('\n');
        var index = Array.FindIndex(lines, (int)Math.Clamp(from - 1, 0, lines.Length), IsTabbed);
        return index < 0 ? null : index + 1;
    }

    private ConfigNode ReadNode(int depth)
    {
        var start = parser.Consume<ParsingEvent>();
        var (here, before) = (origin(start.Start.Line), nodes);
        (ConfigNode Node, int Size) aliased = default;
        if (start is AnchorAlias alias && !anchors.TryGetValue(alias.Value, out aliased))
        {
            throw new EegFoundationException($"{here}: the alias *{alias.Value} has no anchor before it.");
        }

        if (depth > MaxDepth || (nodes += 1 + aliased.Size) > MaxNodes)
        {
            throw new EegFoundationException($"{here}: the config has more than {MaxDepth} levels or {MaxNodes} values.");
        }

        var node = aliased.Node
            ?? start switch
            {
                Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => new ConfigScalar(
                    here,
                    null),
                Scalar scalar => new ConfigScalar(here, scalar.Value),
                SequenceStart => ReadList(here, depth + 1),
                _ => (ConfigNode)ReadMap(here, depth + 1),
            };
        if (start is NodeEvent { Anchor.IsEmpty: false } anchored)
        {
            anchors[anchored.Anchor] = (node, nodes - before);
        }

        return node;
    }

    private ConfigList ReadList(string here, int depth)
    {
        var items = new List<ConfigNode>();
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadNode(depth));
        }

        return new ConfigList(here, items);
    }

    private ConfigMap ReadMap(string here, int depth)
    {
        var map = new ConfigMap(here, []);
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var key = ReadNode(depth);
            var name = (key as ConfigScalar)?.Text?.Trim() ?? throw key.Error("a key must be a word.");

            // A section starts on the line after its key, and errors should point at the key.
            if (!map.Entries.TryAdd(name, ReadNode(depth) with { Origin = key.Origin }))
            {
                throw key.Error($"the key '{name}' is given twice.");
            }
        }

        return map.Entries.Remove("<<", out var inherited)
            ? (ConfigMap)(inherited as ConfigMap ?? throw inherited.Error("<< takes one section.")).Merge(map)
            : map;
    }
}
