using System.ComponentModel;
using System.Diagnostics;

namespace EegFoundation.Runtime;

/// <summary>Finds an NVIDIA GPU without libtorch, whose CPU back end sees none.</summary>
internal static class UnusedGpu
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private static readonly Lazy<string?> Found = new(Find);

    /// <summary>The first GPU's name; null without one, or if the user has hidden them all.</summary>
    public static string? Name => Found.Value;

    private static string? Find() =>
        Environment.GetEnvironmentVariable("CUDA_VISIBLE_DEVICES") is "" or "-1"
            ? null
            : ListedByDriver() ?? (File.Exists("/dev/nvidia0") ? "/dev/nvidia0" : null);

    // The driver brings this tool on Linux, Windows and WSL. It prints lines such as "GPU 0: NVIDIA A100 (UUID: GPU-...)".
    private static string? ListedByDriver()
    {
        try
        {
            var start = new ProcessStartInfo("nvidia-smi", "-L") { RedirectStandardOutput = true, RedirectStandardError = true };
            using var tool = Process.Start(start)!;
            if (!tool.WaitForExit(Patience))
            {
                tool.Kill();
                return null;
            }

            return tool.StandardOutput.ReadLine()?.Split(
                ": ", 2) is [['G', 'P', 'U', ..], var name] ? name.Split(" (UUID")[0] : null;
        }
        catch (Win32Exception)
        {
            return null; // it is not installed
        }
    }
}
