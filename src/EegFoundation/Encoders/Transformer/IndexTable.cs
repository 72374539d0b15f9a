using System.Buffers;
using System.Runtime.InteropServices;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>Lists of indices laid end to end on the host, so that all of them reach a device in one transfer.</summary>
internal sealed class IndexTable : IDisposable
{
    // A step's table is about as long as the last one's, and starting at that length saves copying it as it grows.
    [ThreadStatic]
    private static int lastCount;

    private long[] values = ArrayPool<long>.Shared.Rent(Math.Max(1, lastCount));
    private int count;

    /// <summary>A list's cells, which are valid until the next <see cref="Reserve"/>.</summary>
    public Span<long> this[IndexList list] => values.AsSpan(list.First, list.Length);

    /// <summary>Makes room for a list, all of whose cells the caller fills.</summary>
    public IndexList Reserve(int length)
    {
        var list = new IndexList(count, length);
        count = checked(count + length);
        if (count > values.Length)
        {
            var larger = ArrayPool<long>.Shared.Rent(count);
            values.AsSpan(0, list.First).CopyTo(larger);
            ArrayPool<long>.Shared.Return(values);
            values = larger;
        }

        return list;
    }

    public IndexList Add(ReadOnlySpan<long> indices)
    {
        var list = Reserve(indices.Length);
        indices.CopyTo(this[list]);
        return list;
    }

    public Tensor Upload(Device device)
    {
        var all = empty(count, ScalarType.Int64);
        MemoryMarshal.AsBytes(values.AsSpan(0, count)).CopyTo(all.bytes);
        return all.to(device);
    }

    public void Dispose()
    {
        lastCount = count;
        ArrayPool<long>.Shared.Return(values);
    }
}
