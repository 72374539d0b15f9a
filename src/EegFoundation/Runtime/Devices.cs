using System.Globalization;
using TorchSharp;

namespace EegFoundation.Runtime;

internal static class Devices
{
    public static torch.Device Resolve(string name)
    {
        var index = 0;
        if (name is not ("auto" or "cpu" or "cuda")
            && !(name.StartsWith("cuda:", StringComparison.Ordinal)
                && int.TryParse(name.AsSpan(5), NumberStyles.None, CultureInfo.InvariantCulture, out index)))
        {
            throw new EegFoundationException($"The device '{name}' is unknown; use auto, cpu, cuda or cuda:N.");
        }

        var count = name != "cpu" && torch.cuda.is_available() ? torch.cuda.device_count() : 0;
        if (name == "cpu" || (name == "auto" && count == 0))
        {
            return torch.CPU;
        }

        return index < count
            ? new torch.Device(DeviceType.CUDA, index)
            : throw new EegFoundationException(count == 0
                ? $"The device '{name}' was asked for, but CUDA is not available. It needs an NVIDIA GPU and a program built "
                    + "with the CUDA back end (-p:TorchBackend=cuda); otherwise use the device 'cpu'."
                : $"The device '{name}' was asked for, but the CUDA devices here are numbered 0 to {count - 1}.");
    }
}
