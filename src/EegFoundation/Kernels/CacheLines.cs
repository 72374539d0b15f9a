using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace EegFoundation.Kernels;

/// <summary>A vector that lies across two cache lines is slow to store and load again.</summary>
internal static unsafe class CacheLines
{
    private const int Bytes = 64;

    /// <summary>The first start of a cache line from <paramref name="address"/> on.</summary>
    public static void* Align(void* address) => (void*)(((nint)address + Bytes - 1) & ~(Bytes - 1));

    /// <summary>The part of pinned memory that starts on a cache line. The memory must have a line to spare.</summary>
    public static Span<T> Align<T>(MemoryHandle pinned, int count)
        where T : unmanaged => new(Align(pinned.Pointer), count);

    /// <summary>Asks the processor to load a line soon. An address that is not ours does no harm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    /// <summary>The same, but into the second cache, so that it displaces nothing from the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void PrefetchForLater(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch1(address);
        }
    }

    /// <summary>Asks for the lines of <paramref name="length"/> bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch(void* start, int length)
    {
        for (var offset = 0; offset < length; offset += Bytes)
        {
            Prefetch((byte*)start + offset);
        }
    }
}
