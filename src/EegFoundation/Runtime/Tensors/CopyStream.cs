using System.Runtime.InteropServices;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Runtime;

/// <summary>
/// Copies tensors to a GPU on a stream of their own, beside the kernels that are queued there. TorchSharp has no streams, so they
/// come from libtorch's stable C interface.
/// </summary>
internal sealed partial class CopyStream
{
    private const string Library = "torch_cuda";
    private readonly Device device;
    private readonly nint stream;

    private CopyStream(Device device, nint stream) => (this.device, this.stream) = (device, stream);

    /// <summary>Null for a device or a back end without streams.</summary>
    public static CopyStream? TryCreate(Device device)
    {
        if (device.type != DeviceType.CUDA)
        {
            return null;
        }

        try
        {
            Check(FromPool(highPriority: false, device.index, out var stream), device);
            return new CopyStream(device, stream);
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            return null;
        }
    }

    /// <summary>
    /// Waits for this copy alone, so any kernel may read the result. The result's memory goes back to this stream when it is
    /// disposed: kernels that read it must have ended before the next call.
    /// </summary>
    public Tensor Copy(Tensor values)
    {
        Check(Enter(stream, device.index, out var guard), device);
        try
        {
            using var pinned = values.pin_memory();
            return pinned.to(device);
        }
        finally
        {
            Check(Leave(guard), device);
        }
    }

    private static void Check(int code, Device device)
    {
        if (code != 0)
        {
            throw new EegFoundationException($"The device '{device}' failed to switch to or from its stream for copies.");
        }
    }

    [LibraryImport(Library, EntryPoint = "torch_get_cuda_stream_from_pool")]
    private static partial int FromPool([MarshalAs(UnmanagedType.U1)] bool highPriority, int device, out nint stream);

    [LibraryImport(Library, EntryPoint = "aoti_torch_create_cuda_stream_guard")]
    private static partial int Enter(nint stream, int device, out nint guard);

    [LibraryImport(Library, EntryPoint = "aoti_torch_delete_cuda_stream_guard")]
    private static partial int Leave(nint guard);
}
