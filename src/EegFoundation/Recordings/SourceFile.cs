using EegFoundation.Runtime;
using Microsoft.Win32.SafeHandles;

namespace EegFoundation.Recordings;

/// <summary>Positional reads, which any number of threads may make at once.</summary>
internal sealed class SourceFile(string path) : IDisposable
{
    private const int BlockBytes = 1 << 18, MostKeptBytes = 1 << 26;

    // Copying more unwanted bytes than this costs more than another system call.
    private const int MaxSkippedBytes = 1 << 13;

    private readonly SafeFileHandle handle = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
    private readonly ThreadLocal<KeptBlock> blocks = new(() => new KeptBlock());

    public long Length => RandomAccess.GetLength(handle);

    public EegFoundationException Error(FormattableString cause) => new($"{path}: {FormattableString.Invariant(cause)}.");

    public byte[] Read(long offset, int count)
    {
        var bytes = new byte[count];
        Fill(offset, bytes);
        return bytes;
    }

    /// <summary>
    /// Yields <paramref name="count"/> slices of <paramref name="width"/> bytes that start <paramref name="stride"/> bytes apart.
    /// Each is valid until this thread asks the file for another.
    /// </summary>
    public IEnumerable<ReadOnlyMemory<byte>> Slices(long offset, int width, int stride, long count)
    {
        foreach (var (bytes, slices) in Blocks(offset, width, stride, count))
        {
            for (var i = 0; i < slices; i++)
            {
                yield return bytes.Slice(i * stride, width);
            }
        }
    }

    /// <summary>
    /// As <see cref="Slices"/>, many at a time and with what lies between them. That is the other channels' samples, so each
    /// thread keeps its last block, and channels that are read in turn cost one read of the file.
    /// </summary>
    public IEnumerable<(ReadOnlyMemory<byte> Bytes, int Count)> Blocks(long offset, int width, int stride, long count)
    {
        var isKept = stride > width && (count + 2) * stride <= MostKeptBytes;
        var perBlock = stride - width > MaxSkippedBytes ? 1 : isKept ? count : Math.Max(1, BlockBytes / stride);
        for (var done = 0L; done < count; done += perBlock)
        {
            var slices = (int)Math.Min(perBlock, count - done);
            var (start, length) = (offset + (done * stride), ((slices - 1) * stride) + width);
            yield return (slices == 1 ? ReadOne(start, length) : ReadKept(start, length, isKept ? 2 * stride : 0), slices);
        }
    }

    public void Dispose()
    {
        handle.Dispose();
        blocks.Dispose();
    }

    // A lone slice, such as the part of a record at either end of a read, does not displace the block.
    private ReadOnlyMemory<byte> ReadOne(long offset, int length)
    {
        var block = blocks.Value!;
        if (block.Holds(offset, length))
        {
            return block.Slice(offset, length);
        }

        block.Spare = block.Spare.Length < length ? new byte[length] : block.Spare;
        Fill(offset, block.Spare.AsSpan(0, length));
        return block.Spare.AsMemory(0, length);
    }

    private ReadOnlyMemory<byte> ReadKept(long offset, int length, int margin)
    {
        var block = blocks.Value!;
        if (!block.Holds(offset, length))
        {
            var start = Math.Max(0, offset - margin);
            var size = (int)(Math.Max(offset + length, Math.Min(Length, offset + length + margin)) - start);
            block.Length = 0;
            block.Bytes = block.Bytes.Length < size ? GC.AllocateUninitializedArray<byte>(size + (size / 8)) : block.Bytes;
            Fill(start, block.Bytes.AsSpan(0, size));
            (block.Start, block.Length) = (start, size);
        }

        return block.Slice(offset, length);
    }

    private void Fill(long offset, Span<byte> destination)
    {
        try
        {
            for (var done = 0; done < destination.Length;)
            {
                var count = RandomAccess.Read(handle, destination[done..], offset + done);
                done += count > 0 ? count : throw Error($"the file became shorter while it was open");
            }
        }
        catch (IOException error)
        {
            throw new EegFoundationException($"{path}: cannot be read: {error.Message}", error);
        }
    }

    private sealed class KeptBlock
    {
        public byte[] Bytes { get; set; } = [];

        public byte[] Spare { get; set; } = [];

        public long Start { get; set; }

        public int Length { get; set; }

        public bool Holds(long offset, int length) => offset >= Start && offset + length <= Start + Length;

        public ReadOnlyMemory<byte> Slice(long offset, int length) => Bytes.AsMemory((int)(offset - Start), length);
    }
}
