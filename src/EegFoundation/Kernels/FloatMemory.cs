using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static TorchSharp.torch;

namespace EegFoundation.Kernels;

/// <summary>Float32 CPU tensors as plain memory, which lasts as long as the current dispose scope.</summary>
internal static unsafe class FloatMemory
{
    /// <summary>The first value of a contiguous tensor.</summary>
    public static float* Of(Tensor values) => (float*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(values.bytes));

    /// <summary>[batch, filters, height, time] as [batch, height, time, filters]; a copy only if it is not laid out so.</summary>
    public static float* FiltersLast(Tensor values) => Of(values.detach().permute(0, 2, 3, 1).contiguous());

    /// <summary>An uninitialised [batch, filters, height, time] with the filters last in memory.</summary>
    public static Tensor EmptyFiltersLast(long[] shape) =>
        empty([shape[0], shape[2], shape[3], shape[1]], ScalarType.Float32).permute(0, 3, 1, 2).detach();

    /// <summary>Uninitialised room for <paramref name="count"/> values.</summary>
    public static float* Scratch(long count) => Of(empty([Math.Max(1, count)], ScalarType.Float32));
}
