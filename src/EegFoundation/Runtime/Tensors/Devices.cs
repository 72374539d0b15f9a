using System.Globalization;
using System.Runtime.CompilerServices;
using TorchSharp;

namespace EegFoundation.Runtime;

internal static class Devices
{
    private const string CudaBackEnd =
        $"the CUDA back end (build with -p:TorchBackend=cuda, or set {UserLibtorch.Variable} to a libtorch with CUDA)";

    // One run resolves its device many times.
    private static readonly ConditionalWeakTable<Action<string>, string> Warned = [];

    /// <summary>Without a number, each process of a machine takes a GPU of its own.</summary>
    public static torch.Device Resolve(RunContext context)
    {
        var (name, index) = (context.Device, 0);
        if (name is not ("auto" or "cpu" or "cuda")
            && !(name.StartsWith("cuda:", StringComparison.Ordinal)
                && int.TryParse(name.AsSpan(5), NumberStyles.None, CultureInfo.InvariantCulture, out index)))
        {
            throw new EegFoundationException($"The device '{name}' is unknown; use auto, cpu, cuda or cuda:N.");
        }

        NativeLoader.Require();
        var count = name != "cpu" && torch.cuda.is_available() ? torch.cuda.device_count() : 0;
        if (name == "cpu" || (name == "auto" && count == 0))
        {
            WarnOfUnusedGpu(context);
            return torch.CPU;
        }

        index = name is "auto" or "cuda" ? context.Communicator.LocalRank % Math.Max(1, count) : index;
        return index < count
            ? new torch.Device(DeviceType.CUDA, index)
            : throw new EegFoundationException(count == 0
                ? $"The device '{name}' was asked for, but CUDA is not available. It needs an NVIDIA GPU with its driver, and "
                    + $"{CudaBackEnd}; otherwise use the device 'cpu'."
                : $"The device '{name}' was asked for, but the CUDA devices here are numbered 0 to {count - 1}.");
    }

    public static string Unused(string gpu) =>
        $"this machine has a GPU ({gpu}), but the work runs on the CPU: libtorch finds no CUDA. Check the driver and use "
        + $"{CudaBackEnd}, or choose the device 'cpu' to accept this.";

    private static void WarnOfUnusedGpu(RunContext context)
    {
        if (context.Device == "auto" && UnusedGpu.Name is { } gpu && Warned.TryAdd(context.Warn, gpu))
        {
            context.Warn(Unused(gpu));
        }
    }
}
