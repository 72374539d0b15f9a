using EegFoundation.Runtime;

namespace EegFoundation.Experiments.Configs;

internal static class ConfigFile
{
    private const string ExtendsKey = "extends";
    private const int MaxBytes = 4 << 20;
    private const int MaxChain = 16;

    /// <summary>The config at <paramref name="path"/>, laid over the one that it extends.</summary>
    public static ConfigMap Read(string path, Action<string>? warn = null) => Read(path, 0, warn ?? new RunContext().Warn);

    /// <summary><c>a.b=value</c> as a config that holds that one key. The value is YAML.</summary>
    public static ConfigNode ParseOverride(string setting)
    {
        var origin = $"--set {setting}";
        if (setting.Split('=', 2) is not [{ Length: > 0 } key, var value])
        {
            throw new EegFoundationException($"{origin}: must have the form key=value, such as training.steps=100.");
        }

        return key.Trim()
            .Split('.')
            .Reverse()
            .Aggregate(new YamlReader(value, _ => origin).Read() ?? new ConfigScalar(origin, null), (inner, name) =>
                new ConfigMap(origin, new() { [name] = inner }));
    }

    private static ConfigMap Read(string path, int chain, Action<string> warn)
    {
        var root = new YamlReader(ReadText(path, warn), line => $"{path}, line {line}").Read()
            ?? throw new EegFoundationException($"{path}: the config is empty.");
        var map = root as ConfigMap ?? throw root.Error("a config is a set of keys, such as 'training:'.");
        if (!map.Entries.Remove(ExtendsKey, out var parent))
        {
            return map;
        }

        if (parent is not ConfigScalar { Text: { } relative } || chain >= MaxChain)
        {
            throw parent.Error(
                chain < MaxChain
                    ? "extends takes the path of one config."
                    : $"configs extend one another in a circle, or more than {MaxChain} deep.");
        }

        var parentPath = Path.Combine(Path.GetDirectoryName(path) ?? "", relative);
        return File.Exists(parentPath)
            ? (ConfigMap)Read(parentPath, chain + 1, warn).Merge(map)
            : throw parent.Error($"extends {parentPath}, which does not exist.");
    }

    private static string ReadText(string path, Action<string> warn)
    {
        if (!File.Exists(path))
        {
            throw new EegFoundationException($"{path}: there is no such config file.");
        }

        if (new FileInfo(path).Length > MaxBytes)
        {
            throw new EegFoundationException($"{path}: is too large for a config (over {MaxBytes >> 20} MB).");
        }

        var text = TextFile.Read(path, out var codePageGuess);
        if (codePageGuess is not null)
        {
            warn($"{path}: {codePageGuess}");
        }

        return text.Replace('\u00A0', ' ');
    }
}
