using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace EegFoundation.Runtime;

/// <summary>
/// The JSON of every file that the library writes: snake_case, with a <c>type</c> key where a base has several kinds.
/// </summary>
internal static class Json
{
    private const string VersionKey = "format_version";

    public static JsonSerializerOptions Settings { get; } =
        new()
        {
            PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
            WriteIndented = true,
            NewLine = "\n",
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
            RespectNullableAnnotations = true,
            RespectRequiredConstructorParameters = true,
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower, false), new KindConverter() },

            // Named here, it also works where reflection is not the default, as in a single-file program. Generated code could
            // not serve: it would not know a user's option types. So every call to the serializer must pass these settings.
            TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { LeaveOutComputedProperties } },
        };

    public static JsonNode ToNode<T>(T value) => JsonSerializer.SerializeToNode(value, Settings)!;

    public static void Write<T>(string path, T value) =>
        AtomicFile.Write(path, stream => JsonSerializer.Serialize(stream, value, Settings));

    /// <summary>Reads a file; with <paramref name="newestVersion"/>, first refuses one that a later release wrote.</summary>
    public static T Read<T>(string path, int? newestVersion = null) =>
        Parse<T>(path, () => File.ReadAllBytes(path), newestVersion);

    /// <summary>The same for JSON that is a part of the file.</summary>
    public static T Parse<T>(string path, Func<byte[]> read, int? newestVersion)
    {
        try
        {
            var bytes = read();
            if (newestVersion is { } newest)
            {
                CheckVersion(path, JsonSerializer.Deserialize<Versioned>(bytes, Settings)?.FormatVersion ?? 0, newest);
            }

            return JsonSerializer.Deserialize<T>(bytes, Settings) ?? throw new JsonException("It holds only null.");
        }
        catch (Exception error) when (error is JsonException or IOException or UnauthorizedAccessException)
        {
            throw new EegFoundationException($"{path}: cannot be read: {error.Message}", error);
        }
    }

    public static void CheckVersion(string path, int version, int newest)
    {
        if (version < 1 || version > newest)
        {
            throw new EegFoundationException(
                version < 1
                    ? $"{path}: has no valid {VersionKey}, so EegFoundation did not write it."
                    : $"{path}: has {VersionKey} {version}, but this release reads up to {newest}; update EegFoundation.");
        }
    }

    /// <summary>One line for each key whose value differs, such as <c>training.steps: 500 before, 600 now</c>.</summary>
    public static IEnumerable<string> Differences(JsonNode? before, JsonNode? now, string key = "")
    {
        var isMap = key.Split('.')[^1] is "map" or "rename" or "weights" or "channel_units"; // its keys are the user's
        if (!isMap && before is JsonObject old && now is JsonObject current)
        {
            // A key that only one side has belongs to another type, which differs itself, or to a later release.
            return old.Where(entry => current.ContainsKey(entry.Key))
                .SelectMany(entry =>
                    Differences(entry.Value, current[entry.Key], key.Length == 0 ? entry.Key : $"{key}.{entry.Key}"));
        }

        static string Show(JsonNode? node) => node?.ToJsonString() ?? "null";
        return JsonNode.DeepEquals(before, now) ? [] : [$"{key}: {Show(before)} before, {Show(now)} now"];
    }

    private static void LeaveOutComputedProperties(JsonTypeInfo type)
    {
        foreach (
            var property in type
                .Properties.Where(property => property.Set is null && property.AssociatedParameter is null)
                .ToList())
        {
            type.Properties.Remove(property);
        }
    }

    private sealed record Versioned(int FormatVersion = 0);

    private sealed class KindConverter : JsonConverter<object>
    {
        public override bool CanConvert(Type typeToConvert) =>
            typeToConvert is { IsAbstract: true, IsClass: true }
            && typeToConvert.Assembly.GetName().Name is "EegFoundation" or "EegFoundation.Evaluation";

        public override object? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var element = JsonElement.ParseValue(ref reader);
            if (element.ValueKind != JsonValueKind.Object || !element.TryGetProperty(Registry.TypeKey, out var name))
            {
                throw new JsonException($"A '{Registry.TypeKey}' key is missing.");
            }

            try
            {
                return element.Deserialize(Registry.Find(typeToConvert, name.ToString()), options);
            }
            catch (EegFoundationException unknown)
            {
                throw new JsonException(unknown.Message, unknown);
            }
        }

        public override void Write(Utf8JsonWriter writer, object value, JsonSerializerOptions options)
        {
            var node = JsonSerializer.SerializeToNode(value, value.GetType(), options)!.AsObject();
            node.Insert(0, Registry.TypeKey, Registry.NameOf(value.GetType()));
            node.WriteTo(writer, options);
        }
    }
}
