using System.Collections;
using System.Globalization;
using System.Reflection;
using EegFoundation.Runtime;

namespace EegFoundation.Experiments.Configs;

/// <summary>Lays config nodes over option records. Every error gives the line and the full key.</summary>
internal static class ConfigBinder
{
    public static T Bind<T>(ConfigNode node, T defaults)
        where T : class => (T)BindSection(node, typeof(T), defaults, "");

    private static object? BindValue(ConfigNode node, Type type, bool nullable, object? current, string key)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        var generic = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        if (node is ConfigScalar { Text: null } && nullable)
        {
            return null;
        }

        if (generic == typeof(IReadOnlyList<>) || type.IsArray)
        {
            return BindList(node, type.GetElementType() ?? type.GenericTypeArguments[0], key);
        }

        if (generic == typeof(IReadOnlyDictionary<,>))
        {
            return BindDictionary(node, type.GenericTypeArguments[1], current, key);
        }

        return type.IsValueType || type == typeof(string) ? BindScalar(node, type, key) : BindSection(node, type, current, key);
    }

    private static object BindSection(ConfigNode node, Type declared, object? current, string key)
    {
        var map = node switch
        {
            ConfigMap given => given,
            ConfigScalar { Text: null } => new ConfigMap(node.Origin, []),
            ConfigScalar when declared.IsAbstract => new ConfigMap(node.Origin, new() { [Registry.TypeKey] = node }),
            _ => throw node.Error($"{key} is a section, and takes keys of its own."),
        };
        var type = declared.IsAbstract ? FindType(map, declared, current, key) : declared;

        // A copy of the value that stands here by default, which may differ from the record's own defaults.
        var section =
            current?.GetType() == type && type.GetMethod("<Clone>$") is { } clone
                ? clone.Invoke(current, null)!
                : Activator.CreateInstance(type)!;
        var settings = Options.Settings(type).ToDictionary(property => Options.Key(property.Name));
        foreach (var (name, value) in declared.IsAbstract ? map.Without(Registry.TypeKey).Entries : map.Entries)
        {
            var fullKey = key.Length == 0 ? name : $"{key}.{name}";
            var property = settings.GetValueOrDefault(name)
                ?? throw value.Error(UnknownKey(fullKey, name, declared, settings.Keys));
            var nullable = new NullabilityInfoContext().Create(property).WriteState == NullabilityState.Nullable;
            property.SetValue(section, BindValue(value, property.PropertyType, nullable, property.GetValue(section), fullKey));
        }

        try
        {
            return Options.Validate(section, key);
        }
        catch (EegFoundationException fault)
        {
            var culprit = map.Entries.FirstOrDefault(entry =>
                fault.Message.StartsWith($"{key}.{entry.Key} ", StringComparison.Ordinal));
            throw (culprit.Value ?? node).Error(fault.Message);
        }
    }

    private static Type FindType(ConfigMap map, Type declared, object? current, string key)
    {
        try
        {
            return map.Type is { } name
                ? Registry.Find(declared, name)
                : current?.GetType()
                    ?? throw new EegFoundationException(
                        $"a type is needed: one of {string.Join(", ", Registry.All(declared).Select(Registry.NameOf))}.");
        }
        catch (EegFoundationException unknown)
        {
            throw map.Entries.GetValueOrDefault(Registry.TypeKey, map).Error($"{key}: {unknown.Message}");
        }
    }

    private static string UnknownKey(string fullKey, string name, Type declared, IEnumerable<string> settings)
    {
        var valid = settings.Concat(
            declared.IsAbstract ? [Registry.TypeKey]
            : fullKey == name ? ["extends"]
            : []);
        var nearest = valid.MinBy(candidate => EditDistance.Between(name.ToLowerInvariant(), candidate));
        return $"the key '{fullKey}' is unknown"
            + (nearest is null ? "." : $"; the nearest valid key is '{fullKey[..^name.Length]}{nearest}'.");
    }

    private static Array BindList(ConfigNode node, Type itemType, string key)
    {
        var items = node switch
        {
            ConfigList list => list.Items,
            ConfigScalar scalar =>
            [
                .. (scalar.Text ?? "")
                    .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                    .Select(text => new ConfigScalar(node.Origin, text)),
            ],
            _ => throw node.Error($"{key} is a list."),
        };
        var array = Array.CreateInstance(itemType, items.Count);
        foreach (var (index, item) in items.Index())
        {
            array.SetValue(BindValue(item, itemType, false, null, key), index);
        }

        return array;
    }

    private static IDictionary BindDictionary(ConfigNode node, Type valueType, object? current, string key)
    {
        var type = typeof(Dictionary<,>).MakeGenericType(typeof(string), valueType);
        var dictionary = (IDictionary)Activator.CreateInstance(type, node is ConfigMap && current is not null ? [current] : [])!;
        var entries = node is ConfigScalar { Text: null }
            ? []
            : (node as ConfigMap ?? throw node.Error($"{key} takes pairs of the form name: value.")).Entries;
        foreach (var (name, value) in entries)
        {
            dictionary[name] = BindValue(value, valueType, false, null, $"{key}.{name}");
        }

        return dictionary;
    }

    private static object BindScalar(ConfigNode node, Type type, string key)
    {
        var text = (node as ConfigScalar)?.Text?.Trim();
        var (value, expected) = ParseScalar(text ?? "", type);
        return (text is null ? null : value)
            ?? throw node.Error($"{key} {(text is null ? "has no single value" : $"is '{text}'")}; it must be {expected}.");
    }

    private static (object? Value, string Expected) ParseScalar(string text, Type type)
    {
        if (type == typeof(string))
        {
            return (text, "text");
        }

        if (type == typeof(bool))
        {
            return (
                text.ToUpperInvariant() switch
                {
                    "TRUE" or "YES" or "ON" => true,
                    "FALSE" or "NO" or "OFF" => false,
                    _ => null,
                },
                "true or false");
        }

        if (type.IsEnum)
        {
            var names = Enum.GetNames(type);
            var name = names.FirstOrDefault(candidate =>
                candidate.Equals(text.Replace("_", "").Replace("-", ""), StringComparison.OrdinalIgnoreCase));
            return (name is null ? null : Enum.Parse(type, name), $"one of {string.Join(", ", names.Select(Options.Key))}");
        }

        var isNumber =
            double.TryParse(text.Replace("_", ""), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number);
        return type == typeof(double) || type == typeof(float)
            ? (
                isNumber ? Convert.ChangeType(number, type, CultureInfo.InvariantCulture) : null,
                "a number, with a point for decimals")
            : (
                isNumber && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
                    ? Convert.ChangeType(number, type, CultureInfo.InvariantCulture)
                    : null,
                $"a whole number up to {int.MaxValue}");
    }
}
