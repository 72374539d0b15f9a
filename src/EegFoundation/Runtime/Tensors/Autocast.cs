using System.Runtime.InteropServices;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Runtime;

/// <summary>
/// While it lives, libtorch runs this thread's matrix products and convolutions in bfloat16. TorchSharp has no such switch, so
/// libtorch's own are called by their C++ names.
/// </summary>
internal sealed unsafe class Autocast : IDisposable
{
    private readonly sbyte device;

    public Autocast(Device device)
    {
        this.device = (sbyte)device.type;
        ((delegate* unmanaged<sbyte, sbyte, void>)Find(NativeEntryPoints.SetAutocastType))(
            this.device,
            (sbyte)ScalarType.BFloat16);
        Switch(this.device, 1);
        IsOn = true;
    }

    [field: ThreadStatic]
    public static bool IsOn { get; private set; }

    /// <summary>Refuses a device on which it does not work.</summary>
    public static void Check(Device device)
    {
        using var scope = NewDisposeScope();
        try
        {
            var probe = device.type is DeviceType.CPU or DeviceType.CUDA
                ? ones(2, 2, device: device)
                : throw Lacking($"it has none for the device '{device}'");
            using var lowered = new Autocast(device);
            if (probe.matmul(probe).dtype != ScalarType.BFloat16)
            {
                throw Lacking("its switch has no effect");
            }
        }
        catch (ExternalException error)
        {
            throw Lacking(error.Message.Split('\n')[0]);
        }
    }

    /// <summary>
    /// Runs <paramref name="layer"/> in float32, whether autocast is on or not. Recurrent layers need it: on CUDA, autocast may
    /// give them float16, whose gradients underflow.
    /// </summary>
    public static Tensor Outside(Tensor input, Func<Tensor, Tensor> layer)
    {
        if (!IsOn)
        {
            return layer(input);
        }

        Switch((sbyte)input.device_type, 0);
        IsOn = false;
        try
        {
            return layer(input.AtLeastFloat());
        }
        finally
        {
            Switch((sbyte)input.device_type, 1);
            IsOn = true;
        }
    }

    public void Dispose()
    {
        Switch(device, 0);
        IsOn = false;

        // The cache holds lowered copies of the weights, which the next update outdates.
        ((delegate* unmanaged<void>)Find(NativeEntryPoints.ClearAutocastCache))();
    }

    private static EegFoundationException Lacking(string cause) =>
        new($"precision is bfloat16, but this back end has no bfloat16 autocast: {cause}. Use float32.");

    private static nint Find(string name) =>
        NativeLoader.Libtorch is not 0 and var library && NativeLibrary.TryGetExport(library, name, out var address)
            ? address
            : throw Lacking("its libtorch does not export the switches");

    private static void Switch(sbyte device, byte on) =>
        ((delegate* unmanaged<sbyte, byte, void>)Find(NativeEntryPoints.SetAutocastEnabled))(device, on);
}
