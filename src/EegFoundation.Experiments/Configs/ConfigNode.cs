using EegFoundation.Runtime;

namespace EegFoundation.Experiments.Configs;

/// <summary>A value in a config. <paramref name="Origin"/> is its file and line, or the override that it came from.</summary>
internal abstract record ConfigNode(string Origin)
{
    /// <summary>This node with <paramref name="over"/> laid over it. Sections merge, unless they name different types.</summary>
    public ConfigNode Merge(ConfigNode over)
    {
        // A name alone, as in `task: dino`, stands for a section of that type.
        var section = this is ConfigScalar { Text: not null } ? new ConfigMap(Origin, new() { [Registry.TypeKey] = this }) : this;
        if (
            section is not ConfigMap under
            || over is not ConfigMap top
            || (top.Type is not null && under.Type is not null && top.Type != under.Type))
        {
            return over;
        }

        var entries = new OrderedDictionary<string, ConfigNode>(under.Entries);
        foreach (var (key, value) in top.Entries)
        {
            entries[key] = entries.TryGetValue(key, out var before) ? before.Merge(value) : value;
        }

        return new ConfigMap(top.Origin, entries);
    }

    public EegFoundationException Error(string message) => new($"{Origin}: {message}");
}

/// <summary>Text, or null where YAML says null or nothing.</summary>
internal sealed record ConfigScalar(string Origin, string? Text) : ConfigNode(Origin);

internal sealed record ConfigList(string Origin, IReadOnlyList<ConfigNode> Items) : ConfigNode(Origin);

internal sealed record ConfigMap(string Origin, OrderedDictionary<string, ConfigNode> Entries) : ConfigNode(Origin)
{
    public string? Type => (Entries.GetValueOrDefault(Registry.TypeKey) as ConfigScalar)?.Text;

    public ConfigMap Without(params string[] keys) =>
        this with
        {
            Entries = new(Entries.Where(entry => !keys.Contains(entry.Key))),
        };
}
