using System.Text;

namespace EegFoundation.Recordings.Eeglab.Mat;

/// <summary>Bytes of an HDF5 structure. Reading outside them is reported as damage.</summary>
internal readonly record struct Hdf5Block(MatFile File, ReadOnlyMemory<byte> Bytes)
{
    public int Length => Bytes.Length;

    public static long Padded(long bytes) => (bytes + 7) / 8 * 8;

    public Hdf5Block Slice(long at, long count) =>
        at >= 0 && count >= 0 && count <= Length - at
            ? this with { Bytes = Bytes.Slice((int)at, (int)count) }
            : throw File.Damaged("an HDF5 structure is shorter than its content");

    public Hdf5Block From(long at) => Slice(at, Length - at);

    /// <summary>An unsigned little-endian number. What is too large, as an undefined address is, saturates.</summary>
    public long Number(long at, int size)
    {
        var bytes = Slice(at, size).Bytes.Span;
        var number = 0UL;
        for (var i = size - 1; i >= 0; i--)
        {
            number = (number << 8) | bytes[i];
        }
        return long.CreateSaturating(number);
    }

    /// <summary>The name that begins here and ends with a zero or with the block.</summary>
    public string Name()
    {
        const int MostLetters = 64;
        var bytes = Bytes.Span[..Math.Min(Length, MostLetters)];
        return Encoding.Latin1.GetString(ZeroEnded.Content(bytes));
    }

    public Hdf5Block Signed(ReadOnlySpan<byte> signature) =>
        Bytes.Span.StartsWith(signature)
            ? this
            : throw File.Damaged($"the HDF5 structure {Encoding.ASCII.GetString(signature)} is not where it should be");
}
