using System.Runtime.InteropServices;
using System.Text;

namespace EegFoundation.Runtime;

/// <summary>Writes float32 matrices in NumPy's <c>.npy</c> format, version 1.0.</summary>
internal static class NpyWriter
{
    /// <summary>The header is padded to this length, so that the values always start here.</summary>
    public const int HeaderBytes = 128;
    private const int LongRow = 1 << 18;

    public static void Write(string path, IReadOnlyList<float[]> rows, long columns) => Begin(path, rows, columns)();

    /// <inheritdoc cref="AtomicFile.Begin"/>
    public static Action Begin(string path, IReadOnlyList<float[]> rows, long columns) => AtomicFile.Begin(path, stream =>
    {
        WriteHeader(stream, rows.Count, columns);
        foreach (var row in rows)
        {
            stream.Write(MemoryMarshal.AsBytes(row.AsSpan()));
            if (row.Length >= LongRow)
            {
                AtomicFile.StartFlushing(stream);
            }
        }
    });

    /// <summary>For a matrix that is not in memory: <paramref name="writeValues"/> writes its rows in order.</summary>
    public static void Write(string path, long rows, long columns, Action<Stream> writeValues) => AtomicFile.Write(path, stream =>
    {
        WriteHeader(stream, rows, columns);
        writeValues(stream);
    });

    private static void WriteHeader(Stream stream, long rows, long columns)
    {
        const int PrefixBytes = 10;
        var header = FormattableString.Invariant($"{{'descr': '<f4', 'fortran_order': False, 'shape': ({rows}, {columns}), }}");
        stream.Write([0x93, .. "NUMPY"u8, 1, 0, HeaderBytes - PrefixBytes, 0]);
        stream.Write(Encoding.ASCII.GetBytes(header.PadRight(HeaderBytes - PrefixBytes - 1) + "\n"));
    }
}
