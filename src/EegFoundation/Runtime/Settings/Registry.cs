using System.Reflection;
using System.Text.Json;

namespace EegFoundation.Runtime;

/// <summary>Finds the types that derive from a base, in every loaded assembly that uses this library.</summary>
internal static class Registry
{
    public const string TypeKey = "type";

    public static string NameOf(Type type) =>
        type.GetCustomAttribute<ConfigNameAttribute>()?.Name
        ?? JsonNamingPolicy.KebabCaseLower.ConvertName(
            type.Name.EndsWith("Options", StringComparison.Ordinal) ? type.Name[..^"Options".Length] : type.Name);

    public static IReadOnlyList<Type> All(Type baseType) =>
        [
            .. AppDomain
                .CurrentDomain.GetAssemblies()
                .Where(MayHoldTypes)
                .SelectMany(LoadableTypes)
                .Where(type => type.IsSubclassOf(baseType) && !type.IsAbstract && type.GetConstructor([]) is not null)
                .OrderBy(NameOf, StringComparer.Ordinal),
        ];

    /// <summary>Whether it is this library, or uses it.</summary>
    public static bool MayHoldTypes(Assembly assembly)
    {
        var library = typeof(Registry).Assembly;
        return assembly == library || assembly.GetReferencedAssemblies().Any(used => used.Name == library.GetName().Name);
    }

    public static Type Find(Type baseType, string name)
    {
        var all = All(baseType);
        return all.Where(type => NameOf(type).Equals(name, StringComparison.OrdinalIgnoreCase)).ToList() switch
        {
            [var type] => type,
            [] => throw new EegFoundationException(
                $"the type '{name}' is unknown; the known ones are {string.Join(", ", all.Select(NameOf))}. "
                    + "A type of your own needs its assembly loaded (eegfm: --plugin), "
                    + "and a public constructor without parameters."),
            var several => throw new EegFoundationException(
                $"the type '{name}' names both {several[0].FullName} and {several[1].FullName}; give one another [ConfigName]."),
        };
    }

    private static IEnumerable<Type> LoadableTypes(Assembly assembly)
    {
        try
        {
            return assembly.GetTypes();
        }
        catch (ReflectionTypeLoadException partly)
        {
            return partly.Types.OfType<Type>();
        }
    }
}
