using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Loader;
using Microsoft.Win32.SafeHandles;

namespace EegFoundation.Runtime;

/// <summary>
/// Loads TorchSharp on a Linux whose libstdc++ is older than GCC 13's. Its native library asks for GLIBCXX_3.4.32 for one
/// marker symbol that nothing calls, so a copy without that demand is loaded from memory. No file is changed.
/// </summary>
internal static partial class NativeLoader
{
    private const string UnusedVersion = "GLIBCXX_3.4.32";
    private static readonly Lock Gate = new();
    private static bool installed;
    private static nint patched;

    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "The hook must be in place before any type of ours touches torch.")]
    internal static void Install()
    {
        if (OperatingSystem.IsLinux() && !Interlocked.Exchange(ref installed, true))
        {
            var context = AssemblyLoadContext.GetLoadContext(typeof(NativeLoader).Assembly) ?? AssemblyLoadContext.Default;
            context.ResolvingUnmanagedDll += Resolve;
        }

        // Notebooks and scripts run without the package's build file, which says why background collection must be off.
        if (NativeFiles.AreInPackages && GCSettings.LatencyMode == GCLatencyMode.Interactive)
        {
            GCSettings.LatencyMode = GCLatencyMode.Batch;
        }
    }

    // Raised only after the normal load has failed.
    private static nint Resolve(Assembly requester, string name)
    {
        if (name != "LibTorchSharp")
        {
            return 0;
        }

        lock (Gate)
        {
            if (patched == 0 && Find("libLibTorchSharp.so") is { } bindings && Find("libtorch.so") is { } libtorch)
            {
                // Both back ends ship libtorch.so, which pulls in the rest. What fails here throws the system's own message.
                NativeLibrary.Load(libtorch);
                var image = File.ReadAllBytes(bindings);
                patched = ElfVersionNeeds.Replace(image, UnusedVersion, "GLIBCXX_3.4")
                    ? LoadFromMemory(image)
                    : NativeLibrary.Load(bindings);
            }

            return patched;
        }
    }

    private static string? Find(string file) => NativeFiles.InProgram(file) ?? NativeFiles.InPackages(file);

    private static nint LoadFromMemory(byte[] image)
    {
        const uint CloseOnExec = 1;
        var descriptor = CreateMemoryFile("libLibTorchSharp.so", CloseOnExec);
        if (descriptor < 0)
        {
            throw new DllNotFoundException(
                $"Cannot load TorchSharp: memfd_create failed: {Marshal.GetLastPInvokeErrorMessage()}");
        }

        // The descriptor stays open: the system loader knows the library by this path, which must never name another file.
        using var handle = new SafeFileHandle(descriptor, ownsHandle: false);
        RandomAccess.Write(handle, image, 0);
        return NativeLibrary.Load($"/proc/self/fd/{descriptor}");
    }

    [LibraryImport("libc", EntryPoint = "memfd_create", StringMarshalling = StringMarshalling.Utf8, SetLastError = true)]
    private static partial int CreateMemoryFile(string name, uint flags);
}
