using System.Buffers.Binary;

namespace EegFoundation.Recordings.Eeglab.Mat;

/// <summary>A tagged element of MAT 5: its content has <paramref name="Bytes"/>, and the next one begins at its end.</summary>
internal readonly record struct Mat5Tag(uint Type, long Bytes, long End);

/// <summary>Steps forward through the elements of a MAT 5 file, or of one of its compressed variables.</summary>
internal sealed class Mat5Elements(MatFile file, Stream stream, bool bigEndian)
{
    public const uint Matrix = 14, Compressed = 15, Utf8 = 16, Utf16 = 17, Utf32 = 18;

    private byte[]? skipped;

    public long Position { get; private set; } = stream.CanSeek ? stream.Position : 0;

    public bool BigEndian => bigEndian;

    public bool IsCompressed => !stream.CanSeek;

    /// <summary>The next element, which must lie before <paramref name="limit"/>.</summary>
    public Mat5Tag Next(long limit)
    {
        // An element of up to four bytes may have its size in the upper half of its type, and its content in place of the size.
        var first = Word();
        var isSmall = first >> 16 != 0;
        var (type, bytes) = isSmall ? (first & 0xFFFF, first >> 16) : (first, Word());
        var padded = isSmall ? 4 : type == Compressed ? bytes : (bytes + 7L) / 8 * 8;
        return bytes <= padded && Position + bytes <= limit
            ? new Mat5Tag(type, bytes, Math.Min(limit, Position + padded))
            : throw file.Damaged("an element is longer than the file or the value that holds it");
    }

    public byte[] Content(Mat5Tag tag)
    {
        file.Spend(tag.Bytes);
        var bytes = tag.Bytes <= Array.MaxLength
            ? GC.AllocateUninitializedArray<byte>((int)tag.Bytes)
            : throw file.Error($"a compressed value of more than 2 GB cannot be read; save the set with an .fdt file");
        stream.ReadExactly(bytes);
        Position += bytes.Length;
        MoveTo(tag.End);
        return bytes;
    }

    /// <summary>The next element as 32-bit counts.</summary>
    public long[] Counts(long limit)
    {
        const int MostBytes = 256;
        var tag = Next(limit);
        return tag is { Bytes: > 0 and <= MostBytes } && tag.Bytes % 4 == 0
            ? [.. Content(tag).Chunk(4).Select(word => (long)Word(word))]
            : throw file.Damaged("a value has no valid class or dimensions");
    }

    public SampleDecoder DecoderOf(Mat5Tag tag) =>
        new(
            tag.Type switch
            {
                1 => SampleType.Int8,
                2 => SampleType.UInt8,
                3 => SampleType.Int16,
                4 => SampleType.UInt16,
                5 => SampleType.Int32,
                6 => SampleType.UInt32,
                7 => SampleType.Float32,
                9 => SampleType.Float64,
                12 => SampleType.Int64,
                13 => SampleType.UInt64,
                _ => throw file.Damaged($"numbers have the unknown type {tag.Type}"),
            },
            bigEndian);

    public void MoveTo(long position)
    {
        if (stream.CanSeek)
        {
            Position = stream.Position = position;
        }

        while (Position < position)
        {
            skipped ??= new byte[1 << 16];
            var count = (int)Math.Min(skipped.Length, position - Position);
            stream.ReadExactly(skipped, 0, count);
            Position += count;
        }
    }

    private uint Word()
    {
        Span<byte> bytes = stackalloc byte[4];
        stream.ReadExactly(bytes);
        Position += bytes.Length;
        return Word(bytes);
    }

    private uint Word(ReadOnlySpan<byte> bytes) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(bytes) : BinaryPrimitives.ReadUInt32LittleEndian(bytes);
}
