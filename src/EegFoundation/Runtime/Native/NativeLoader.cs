using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Loader;

namespace EegFoundation.Runtime;

/// <summary>
/// Loads libtorch and TorchSharp's bindings to it where TorchSharp alone would not: from the user's folder, from NuGet's folders,
/// or on an older Linux. When they cannot be loaded, it says why.
/// </summary>
internal static class NativeLoader
{
    private const string BindingsName = "LibTorchSharp";
    private static readonly Lazy<nint> Bindings = new(Load);
    private static bool installed, bindsCalls;

    /// <summary>The file of libtorch's CPU kernels; null unless it was loaded here.</summary>
    public static string? LibtorchFile { get; private set; }

    /// <summary>The loaded library of libtorch's CPU kernels, or 0.</summary>
    public static nint Libtorch =>
        NativeLibrary.TryLoad(LibtorchFile ?? NativeFiles.NameOf("torch_cpu"), out var library) ? library : 0;

    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "The hook must be in place before any type of ours touches torch.")]
    internal static void Install()
    {
        if (!Interlocked.Exchange(ref installed, true))
        {
            var context = AssemblyLoadContext.GetLoadContext(typeof(NativeLoader).Assembly) ?? AssemblyLoadContext.Default;
            context.ResolvingUnmanagedDll += ResolveMissing;
            if (UserLibtorch.Given is not null)
            {
                // Now, since TorchSharp's first act is to load the program's own libtorch.
                BindCalls();
                LoadOrPutOffFault();
            }
        }

        // Notebooks and scripts run without the package's build file, which says why background collection must be off.
        if (NativeFiles.AreInPackages && GCSettings.LatencyMode == GCLatencyMode.Interactive)
        {
            GCSettings.LatencyMode = GCLatencyMode.Batch;
        }
    }

    /// <summary>Call it before the first use of torch, whose own error blames a missing package for every fault.</summary>
    public static void Require()
    {
        // In a notebook TorchSharp may already have loaded copies of its own, and libtorch must not be loaded twice.
        if (UserLibtorch.Given is not null || !NativeFiles.AreInPackages)
        {
            _ = Bindings.Value;
        }
    }

    // Raised only after the normal load has failed.
    private static nint ResolveMissing(Assembly requester, string name)
    {
        if (name == BindingsName)
        {
            return LoadOrPutOffFault();
        }

        // On Windows TorchSharp asks for CUDA's libraries by name.
        var file = Path.HasExtension(name) ? name : NativeFiles.NameOf(name);
        return UserLibtorch.Given is not null
            && requester == typeof(TorchSharp.torch).Assembly
            && Path.GetDirectoryName(LibtorchFile) is { } folder
            && NativeLibrary.TryLoad(Path.Combine(folder, file), out var library)
                ? library
                : 0;
    }

    // TorchSharp would swallow the fault, and copy other libtorch files about. So it gets a handle, and its first call the fault.
    private static nint LoadOrPutOffFault()
    {
        try
        {
            return Bindings.Value;
        }
        catch (EegFoundationException)
        {
            BindCalls();
            return NativeLibrary.GetMainProgramHandle();
        }
    }

    // With this, a libtorch that was refused is never silently replaced by the program's own.
    private static void BindCalls()
    {
        if (!Interlocked.Exchange(ref bindsCalls, true))
        {
            NativeLibrary.SetDllImportResolver(
                typeof(TorchSharp.torch).Assembly,
                (name, _, _) => name == BindingsName ? Bindings.Value : 0);
        }
    }

    private static nint Load()
    {
        var bindingsFile = NativeFiles.NameOf(BindingsName);
        var (bindings, folder) = (NativeFiles.InProgram(bindingsFile) ?? NativeFiles.InPackages(bindingsFile), LibtorchFolder());
        if (bindings is null || (folder is null && NativeFiles.AreInPackages))
        {
            return 0; // TorchSharp has a search of its own
        }

        var kernels = folder is null ? null : Path.Combine(folder, NativeFiles.NameOf("torch_cpu"));
        try
        {
            if (folder is not null)
            {
                LoadLibtorch(folder, kernels!);
            }

            return NativeLibrary.TryLoad(bindings, out var library) ? library
                : OperatingSystem.IsLinux() ? ElfBindings.Load(bindings)
                : NativeLibrary.Load(bindings);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            throw new EegFoundationException(NativeFaults.Explain(kernels, error.Message, NativeFaults.Glibc), error);
        }
    }

    private static string? LibtorchFolder()
    {
        var kernels = NativeFiles.NameOf("torch_cpu");
        if (UserLibtorch.Given is not { } given)
        {
            return Path.GetDirectoryName(
                NativeFiles.InProgram(kernels)
                ?? (!NativeFiles.AreInPackages ? NativeFiles.InCache(kernels)
                    : OperatingSystem.IsLinux() ? NativeFiles.InPackages(kernels)
                    : null));
        }

        // Two in one process end it, and only the CPU's, on Linux, can be kept from loading.
        return NativeFiles.InProgram(OperatingSystem.IsLinux() ? NativeFiles.NameOf("torch_cuda") : kernels) is { } own
            ? throw new EegFoundationException(
                $"{own}: this program has a libtorch of its own, and cannot take another. Unset {UserLibtorch.Variable}, or "
                    + "build it without one (eegfm: -p:TorchBackend=none).")
            : UserLibtorch.Locate(given);
    }

    private static void LoadLibtorch(string folder, string kernels)
    {
        if (UserLibtorch.Given is not null && OperatingSystem.IsWindows())
        {
            // cuDNN loads its parts by name, when they are first used.
            Environment.SetEnvironmentVariable("PATH", $"{folder};{Environment.GetEnvironmentVariable("PATH")}");
        }

        var library = NativeLibrary.Load(kernels);
        if (UserLibtorch.Given is not null)
        {
            UserLibtorch.Check(UserLibtorch.VersionOf(library), folder);
        }

        // On Linux this one brings in CUDA's libraries, if there are any.
        NativeLibrary.Load(Path.Combine(folder, NativeFiles.NameOf("torch")));
        if (UserLibtorch.Given is not null && OperatingSystem.IsLinux() && NativeFiles.InProgram("libtorch.so") is { } own)
        {
            ElfBindings.HideProgramsLibtorch(own);
        }

        LibtorchFile = kernels;
    }
}
