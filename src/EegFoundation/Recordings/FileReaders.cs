using System.Reflection;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings;

/// <summary>The readers of all loaded assemblies. They are looked for again only when a plugin has been loaded.</summary>
internal static class FileReaders
{
    private static volatile Lazy<FileReader[]> found = Watch();

    public static IEnumerable<FileReader> All => found.Value;

    /// <summary>The reader that recognises the file; a user's comes before a built-in one.</summary>
    public static FileReader? For(string path, byte[] head)
    {
        var willing = All.Where(reader => Call(reader, path, () => reader.Recognizes(path, head))).ToList();
        var own = willing.FindAll(reader => reader.GetType().Assembly != typeof(FileReader).Assembly);
        return (own.Count > 0 ? own : willing) switch
        {
            [] => null,
            [var reader] => reader,
            var several => throw new EegFoundationException(
                $"{path}: the readers '{Name(several[0])}' and '{Name(several[1])}' both recognise it; load only one of them."),
        };
    }

    public static string Name(FileReader reader) => Registry.NameOf(reader.GetType());

    /// <summary>Names the file and the reader in what parsing a damaged file typically throws.</summary>
    public static T Call<T>(FileReader reader, string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is FormatException or InvalidDataException or OverflowException or ArgumentException
            or IndexOutOfRangeException or KeyNotFoundException or System.Text.Json.JsonException)
        {
            throw new EegFoundationException($"{path}: the reader '{Name(reader)}' failed on it: {error.Message}", error);
        }
    }

    private static Lazy<FileReader[]> Watch()
    {
        AppDomain.CurrentDomain.AssemblyLoad += (_, loaded) =>
        {
            if (Registry.MayHoldTypes(loaded.LoadedAssembly))
            {
                found = new(Find);
            }
        };
        return new(Find);
    }

    private static FileReader[] Find() => [.. Registry.All(typeof(FileReader)).Select(Create)];

    private static FileReader Create(Type type)
    {
        try
        {
            return (FileReader)Activator.CreateInstance(type)!;
        }
        catch (TargetInvocationException error)
        {
            throw new EegFoundationException($"The reader {type.FullName} cannot start: {error.InnerException?.Message}", error);
        }
    }
}
