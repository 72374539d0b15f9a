namespace EegFoundation.Kernels;

/// <summary>The one switch for all kernels of our own that stand in for libtorch's.</summary>
internal static class TunedKernels
{
    public const string Variable = "EEGFM_TUNED_KERNELS";

    /// <summary>False if the process was started with <c>EEGFM_TUNED_KERNELS=0</c>.</summary>
    public static bool AreOn { get; } = Environment.GetEnvironmentVariable(Variable)?.Trim() != "0";
}
