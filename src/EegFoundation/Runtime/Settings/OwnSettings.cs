using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace EegFoundation.Runtime;

/// <summary>
/// Finds what a user's option type loses on its way through a file. Only public, settable properties are saved, so any other
/// member would silently be back at its default once the model is loaded.
/// </summary>
internal static class OwnSettings
{
    private const int MostLevels = 8;
    private const BindingFlags OwnFields =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    /// <summary>A sentence on the first setting that would be lost; null if none is.</summary>
    public static string? Loss<T>(T options)
    {
        try
        {
            var loaded = Json.ToNode(options).Deserialize<T>(Json.Settings);
            return LostMembers(options, loaded, null, 0).FirstOrDefault() is { } member
                ? $"{member} cannot be saved, and would be back at its default when loaded; "
                    + "make it a public property with get and init."
                : null;
        }
        catch (Exception error) when (error is JsonException or NotSupportedException or InvalidOperationException)
        {
            return $"the settings cannot be saved and loaded again: {error.Message}";
        }
    }

    // The member is the innermost one of a user's type that holds these values.
    private static IEnumerable<string> LostMembers(object? given, object? loaded, string? member, int level)
    {
        if (level > MostLevels)
        {
            return [];
        }

        if (given is not null && given.GetType() == loaded?.GetType() && IsRecord(given.GetType()))
        {
            return FieldsOf(given.GetType()).SelectMany(field =>
                LostMembers(field.GetValue(given), field.GetValue(loaded), UsersName(field), level + 1));
        }

        if (given is ICollection items && loaded is ICollection loadedItems && items.Count == loadedItems.Count)
        {
            return items.Cast<object?>().Zip(loadedItems.Cast<object?>())
                .SelectMany(pair => LostMembers(pair.First, pair.Second, member, level + 1));
        }

        var isLost = (given, loaded) switch
        {
            (Delegate first, Delegate second) => first.Method != second.Method,
            (ICollection, ICollection) => true,
            (null or string or IConvertible, _) or (_, null) => !Equals(given, loaded),
            _ => false, // other objects cannot be told apart
        };
        return isLost && member is not null ? [member] : [];
    }

    private static bool IsRecord(Type type) => type.GetMethod("<Clone>$") is not null;

    private static IEnumerable<FieldInfo> FieldsOf(Type? type) =>
        type is null ? [] : type.GetFields(OwnFields).Concat(FieldsOf(type.BaseType));

    // The compiler calls the field of the property Rate <Rate>k__BackingField.
    private static string? UsersName(FieldInfo field) =>
        field.DeclaringType!.Assembly.GetName().Name is "EegFoundation" or "EegFoundation.Evaluation"
            ? null
            : $"{field.DeclaringType.Name}."
                + (field.IsDefined(typeof(CompilerGeneratedAttribute)) ? field.Name.TrimStart('<').Split('>')[0] : field.Name);
}
