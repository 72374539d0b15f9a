using System.Runtime.InteropServices;

namespace EegFoundation.Runtime;

/// <summary>Process-wide settings that speed up training. The library never applies them unasked.</summary>
public static partial class ProcessTuning
{
    private const int TrimThreshold = -1;
    private const int MmapMax = -4;

    /// <summary>
    /// Tells glibc to keep freed memory, so that a step reuses the pages of the one before instead of faulting in new ones.
    /// Does nothing on other systems.
    /// </summary>
    public static void KeepFreedMemory()
    {
        if (OperatingSystem.IsLinux() && !RuntimeInformation.RuntimeIdentifier.Contains("musl", StringComparison.Ordinal))
        {
            _ = SetMallocOption(MmapMax, 0);
            _ = SetMallocOption(TrimThreshold, int.MaxValue);
        }
    }

    [LibraryImport("libc", EntryPoint = "mallopt")]
    private static partial int SetMallocOption(int option, int value);
}
