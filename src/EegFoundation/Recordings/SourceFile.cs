using System.Buffers;
using EegFoundation.Runtime;
using Microsoft.Win32.SafeHandles;

namespace EegFoundation.Recordings;

/// <summary>Positional reads, which any number of threads may make at once.</summary>
internal sealed class SourceFile(string path) : IDisposable
{
    private const int BlockBytes = 1 << 18;

    // Copying more unwanted bytes than this costs more than another system call.
    private const int MaxSkippedBytes = 1 << 13;

    private readonly SafeFileHandle handle = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);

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
    /// Each is valid until the next is asked for.
    /// </summary>
    public IEnumerable<ReadOnlyMemory<byte>> Slices(long offset, int width, int stride, long count)
    {
        var perBlock = stride - width > MaxSkippedBytes ? 1 : Math.Max(1, BlockBytes / stride);
        var buffer = ArrayPool<byte>.Shared.Rent((perBlock - 1) * stride + width);
        try
        {
            for (var done = 0L; done < count; done += perBlock)
            {
                var slices = (int)Math.Min(perBlock, count - done);
                Fill(offset + done * stride, buffer.AsSpan(0, (slices - 1) * stride + width));
                for (var i = 0; i < slices; i++)
                {
                    yield return buffer.AsMemory(i * stride, width);
                }
            }
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    public void Dispose() => handle.Dispose();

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
}
