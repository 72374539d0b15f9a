using System.Diagnostics.CodeAnalysis;
using EegFoundation.Runtime;

/// <summary>Called by the runtime before Main, through the STARTUP_HOOKS setting of build/EegFoundation.targets.</summary>
[SuppressMessage("Design", "CA1050", Justification = "The runtime looks for this name outside any namespace.")]
internal static class StartupHook
{
    public static void Initialize() => NativeLoader.Install();
}
