using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace EegFoundation.Runtime;

/// <summary>A libtorch that the user has, such as a download or pip's, which <c>EEGFM_LIBTORCH</c> names.</summary>
internal static partial class UserLibtorch
{
    public const string Variable = "EEGFM_LIBTORCH";
    private static readonly Version Needed = Version.Parse(NativeFiles.LibtorchVersion);

    public static string? Given { get; } = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } path ? path : null;

    /// <summary>
    /// The folder of the libraries: <paramref name="given"/> or its <c>lib</c>. Another version is refused here if a file states
    /// it, since a library cannot be unloaded again.
    /// </summary>
    public static string Locate(string given)
    {
        var (root, file) = (Path.GetFullPath(given), NativeFiles.NameOf("torch_cpu"));
        var folder = new[] { root, Path.Combine(root, "lib") }.FirstOrDefault(place => File.Exists(Path.Combine(place, file)))
            ?? throw new EegFoundationException(
                $"{given}: {Variable} names it, but it is no folder with {file} or lib/{file}. Name an unpacked libtorch "
                    + $"{Needed.ToString(2)}, or the folder 'torch' of pip's package.");
        if (StatedVersion(folder) is { } stated)
        {
            Check(stated, folder);
        }

        return folder;
    }

    /// <summary>TorchSharp calls libtorch's C++ functions, which stay the same only among the patches of one release.</summary>
    public static void Check(Version? found, string folder)
    {
        if (found?.Major != Needed.Major || found.Minor != Needed.Minor)
        {
            throw new EegFoundationException(
                $"{folder}: holds {(found is null ? "a libtorch too old to tell its version" : $"libtorch {found}")}, but "
                    + $"TorchSharp needs {Needed.ToString(2)}. Install that (pip install torch=={Needed}), or unset {Variable}.");
        }
    }

    /// <summary>What a loaded libtorch says of itself; null if it is too old to say.</summary>
    public static unsafe Version? VersionOf(nint libtorch)
    {
        if (libtorch == 0 || !NativeLibrary.TryGetExport(libtorch, NativeEntryPoints.Version, out var function))
        {
            return null;
        }

        var packed = ((delegate* unmanaged<ulong>)function)();
        return new Version((byte)(packed >> 56), (byte)(packed >> 48), (byte)(packed >> 40));
    }

    // A download has the first of these files beside its lib, and pip's package the second.
    private static Version? StatedVersion(string folder) =>
        ((string[])["build-version", "version.py"])
            .Select(name => Path.GetFullPath(Path.Combine(folder, "..", name)))
            .Where(File.Exists)
            .Select(path => VersionLine().Match(File.ReadAllText(path)))
            .Where(line => line.Success)
            .Select(line => Version.Parse(line.Groups[1].Value))
            .FirstOrDefault();

    [GeneratedRegex("""^(?:__version__\s*=\s*['"])?([0-9]{1,4}\.[0-9]{1,4}\.[0-9]{1,4})""", RegexOptions.Multiline)]
    private static partial Regex VersionLine();
}
