using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace EegFoundation.Runtime;

/// <summary>
/// Loads TorchSharp's native library on a Linux whose libstdc++ is that of GCC 11 or 12. It asks for two newer symbol versions
/// that it can do without, so a copy without those demands is loaded from memory. No file is changed.
/// </summary>
internal static partial class ElfBindings
{
    public static nint Load(string path)
    {
        var image = File.ReadAllBytes(path);

        // Its one symbol is a marker that nothing calls.
        var changed = ElfVersionNeeds.Replace(image, "GLIBCXX_3.4.32", "GLIBCXX_3.4");

        // Its one symbol is condition_variable::wait. The older one differs only for a thread that pthread_cancel ends.
        changed |= ElfVersionNeeds.Replace(image, "GLIBCXX_3.4.30", "GLIBCXX_3.4.11");
        return changed ? LoadFromMemory(image) : NativeLibrary.Load(path);
    }

    /// <summary>
    /// Keeps TorchSharp from loading the program's libtorch beside one that is loaded. It asks for "torch_cpu", for which .NET
    /// tries torch_cpu.so before libtorch_cpu.so. So a copy of <paramref name="shell"/>, which has no code, takes that name.
    /// </summary>
    public static void HideProgramsLibtorch(string shell)
    {
        var image = File.ReadAllBytes(shell);
        if (!ElfName.TakeFromNeed(image, "libtorch_cpu.so", skipped: "lib".Length))
        {
            throw new EegFoundationException(
                $"{shell}: is not the file of libtorch's package, so {UserLibtorch.Variable} cannot replace it. Unset that.");
        }

        LoadFromMemory(image);
    }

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
