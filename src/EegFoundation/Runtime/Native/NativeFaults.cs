using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace EegFoundation.Runtime;

/// <summary>Turns the system's reason for not loading a library into what the user can do about it.</summary>
internal static partial class NativeFaults
{
    private const string Container = "run in a container: docs/platforms.md has recipes for Docker and Apptainer.";
    private static readonly Version LeastGlibc = new(2, 34);

    /// <summary>The C library's version; null on a system without glibc.</summary>
    public static Version? Glibc =>
        OperatingSystem.IsLinux()
        && !RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal)
        && Version.TryParse(Marshal.PtrToStringUTF8(GlibcVersion()), out var version)
            ? version
            : null;

    /// <summary><paramref name="file"/> is null if there is no libtorch to load.</summary>
    public static string Explain(string? file, string systemMessage, Version? glibc)
    {
        var lacking = MissingVersion().Match(systemMessage);
        if (glibc is not null && glibc < LeastGlibc)
        {
            return $"TorchSharp needs glibc {LeastGlibc} (GLIBC_{LeastGlibc}), but this system has {glibc}. Rocky and RHEL 8 "
                + $"have 2.28, and no newer compiler or libtorch mends that. Use Rocky or RHEL 9, or {Container}";
        }

        if (lacking.Success)
        {
            return $"{lacking.Groups[1].Value}: lacks {lacking.Groups[2].Value}. TorchSharp needs the libstdc++ of GCC 11 or "
                + "later, which Rocky and RHEL 9 have. Take an older one (a module's or conda's) out of LD_LIBRARY_PATH, put a "
                + $"newer one first, or {Container}";
        }

        if (file is null)
        {
            return $"This program has no libtorch. Set {UserLibtorch.Variable} to a libtorch {NativeFiles.LibtorchVersion}, or "
                + $"build it with the package libtorch-cpu-{NativeFiles.Platform} of that version.";
        }

        if (systemMessage.Contains("libomp.dylib", StringComparison.Ordinal))
        {
            return $"{file}: needs Homebrew's OpenMP library, which is missing. Run 'brew install libomp'.";
        }

        // Windows does not say which file it misses. The others do, after .NET's general advice.
        return systemMessage.Contains("0x8007007E", StringComparison.Ordinal)
            ? $"{file}: a library that it needs is missing. Install Microsoft's Visual C++ Redistributable for x64."
            : $"{file}: cannot be loaded: {systemMessage.Trim().Split('\n', 2)[^1].ReplaceLineEndings(" ")}";
    }

    [GeneratedRegex(@"([^\s:]+): version `((?:GLIBCXX|CXXABI)_[\d.]+)' not found")]
    private static partial Regex MissingVersion();

    [LibraryImport("libc", EntryPoint = "gnu_get_libc_version")]
    private static partial nint GlibcVersion();
}
