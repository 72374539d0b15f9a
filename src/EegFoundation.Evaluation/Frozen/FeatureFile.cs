using System.Runtime.InteropServices;
using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;
using Microsoft.Win32.SafeHandles;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Frozen;

/// <summary>One recording's features: the two sizes of a row (the second 0 for a vector), and then float32 rows.</summary>
internal sealed record FeatureFile(string Path, int Count)
{
    private const int HeaderBytes = 2 * sizeof(long);

    /// <summary>The shape of its rows; null unless the file is there and whole.</summary>
    public long[]? FindRowShape()
    {
        if (!File.Exists(Path))
        {
            return null;
        }

        using var file = Open();
        var sizes = new long[2];
        RandomAccess.Read(file, MemoryMarshal.AsBytes(sizes.AsSpan()), 0);
        var length = HeaderBytes + (Count * sizes[0] * Math.Max(1, sizes[1]) * sizeof(float));
        return sizes[0] > 0 && RandomAccess.GetLength(file) == length ? Array.FindAll(sizes, size => size > 0) : null;
    }

    /// <summary>Only one batch is in memory at a time.</summary>
    public void Write(Window[] windows, FeatureExtractor extractor) => AtomicFile.Write(Path, stream =>
        extractor.Reader.ForEachBatch(windows, extractor.Features, (first, rows) =>
        {
            if (first == 0)
            {
                stream.Write(MemoryMarshal.AsBytes<long>([rows.shape[1], rows.ndim > 2 ? rows.shape[2] : 0]));
            }

            stream.Write(rows.to(float32).cpu().contiguous().bytes);
        }));

    public SafeFileHandle Open()
    {
        try
        {
            return File.OpenHandle(Path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EegFoundationException($"{Path}: cannot be read: {error.Message}", error);
        }
    }

    /// <summary>Fills <paramref name="rows"/> from the row <paramref name="first"/> on.</summary>
    public void Read(SafeFileHandle file, int first, int rowBytes, Span<byte> rows)
    {
        for (var position = HeaderBytes + ((long)first * rowBytes); rows.Length > 0;)
        {
            var count = RandomAccess.Read(file, rows, position);
            position += count > 0 ? count : throw new EegFoundationException($"{Path}: is cut off; run the same command again.");
            rows = rows[count..];
        }
    }
}
