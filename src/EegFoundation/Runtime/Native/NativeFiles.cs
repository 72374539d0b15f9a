using System.Runtime.InteropServices;

namespace EegFoundation.Runtime;

/// <summary>Where TorchSharp's and libtorch's native libraries lie.</summary>
internal static class NativeFiles
{
    public const string LibtorchVersion = "2.10.0";

    /// <summary>Whether TorchSharp runs from NuGet's own folder, as in a notebook or a script.</summary>
    public static bool AreInPackages => TorchSharpPackage?.Parent is { Name: "torchsharp" };

    /// <summary>As NuGet names it, such as <c>linux-x64</c>.</summary>
    public static string Platform =>
        (OperatingSystem.IsWindows() ? "win" : OperatingSystem.IsMacOS() ? "osx" : "linux")
        + (RuntimeInformation.ProcessArchitecture == Architecture.Arm64 ? "-arm64" : "-x64");

    // PACKAGES/torchsharp/VERSION, if that is where it lies.
    private static DirectoryInfo? TorchSharpPackage => PackageOf(typeof(TorchSharp.DeviceType));

    /// <summary>The name of a library's file on this system.</summary>
    public static string NameOf(string library) =>
        OperatingSystem.IsWindows() ? $"{library}.dll" : OperatingSystem.IsMacOS() ? $"lib{library}.dylib" : $"lib{library}.so";

    /// <summary>A file among those that the program was built with; null if it has none of that name.</summary>
    public static string? InProgram(string file) =>
        FirstWith(
            (AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "")
                .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
                .Append(AppContext.BaseDirectory),
            file);

    /// <summary>
    /// A file in NuGet's own folders. A notebook or a script is never built, so each of its packages stays where it was restored.
    /// </summary>
    public static string? InPackages(string file)
    {
        if (!AreInPackages || TorchSharpPackage is not { } torchSharp)
        {
            return null;
        }

        var libtorch = new[] { torchSharp, PackageOf(typeof(NativeFiles)) }
            .Select(package => package?.Parent?.Parent?.FullName)
            .OfType<string>()
            .Select(packages => Path.Combine(packages, $"libtorch-cpu-{Platform}", LibtorchVersion));
        return FirstWith(
            libtorch.Prepend(torchSharp.FullName).Select(package => Path.Combine(package, "runtimes", Platform, "native")),
            file);
    }

    /// <summary>A file of the CPU's libtorch in NuGet's cache, where TorchSharp too looks for a program that has none.</summary>
    public static string? InCache(string file)
    {
        var packages = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        var package = Path.Combine(packages, $"libtorch-cpu-{Platform}", LibtorchVersion);
        return FirstWith([Path.Combine(package, "runtimes", Platform, "native")], file);
    }

    private static DirectoryInfo? PackageOf(Type type) =>
        type.Assembly.Location is { Length: > 0 } path ? new FileInfo(path).Directory?.Parent?.Parent : null;

    private static string? FirstWith(IEnumerable<string> folders, string file) =>
        folders.Select(folder => Path.Combine(folder, file)).FirstOrDefault(File.Exists);
}
