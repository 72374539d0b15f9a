using System.Buffers.Binary;

namespace EegFoundation.Recordings;

/// <summary>How one number is stored.</summary>
internal enum SampleType
{
    Int16,
    UInt16,
    Int32,
    Int64,
    Float32,
    Float64,
}

/// <summary>
/// A file of numbers from <paramref name="Offset"/> on: channel after channel, or <paramref name="Multiplexed"/>, sample after
/// sample.
/// </summary>
internal sealed record SampleMatrix(
    SourceFile File,
    long Offset,
    SampleType Type,
    bool BigEndian,
    bool Multiplexed,
    int Channels,
    long Samples)
{
    public static int Bytes(SampleType type) =>
        type switch
        {
            SampleType.Int16 or SampleType.UInt16 => 2,
            SampleType.Int32 or SampleType.Float32 => 4,
            _ => 8,
        };

    public void Read(int channel, long first, Span<float> destination)
    {
        var bytes = Bytes(Type);
        var stride = Multiplexed ? Channels * bytes : bytes;
        var start = Offset + (bytes * (Multiplexed ? (first * Channels) + channel : (channel * Samples) + first));
        var perBlock = Math.Max(1, (1 << 16) / stride);
        for (var done = 0; done < destination.Length; done += perBlock)
        {
            var count = Math.Min(perBlock, destination.Length - done);
            var block = File.Read(start + ((long)done * stride), ((count - 1) * stride) + bytes);
            for (var i = 0; i < count; i++)
            {
                destination[done + i] = Decode(block.AsSpan(i * stride, bytes));
            }
        }
    }

    private float Decode(Span<byte> value)
    {
        if (BigEndian)
        {
            value.Reverse();
        }
        return Type switch
        {
            SampleType.Int16 => BinaryPrimitives.ReadInt16LittleEndian(value),
            SampleType.UInt16 => BinaryPrimitives.ReadUInt16LittleEndian(value),
            SampleType.Int32 => BinaryPrimitives.ReadInt32LittleEndian(value),
            SampleType.Int64 => BinaryPrimitives.ReadInt64LittleEndian(value),
            SampleType.Float32 => BinaryPrimitives.ReadSingleLittleEndian(value),
            _ => (float)BinaryPrimitives.ReadDoubleLittleEndian(value),
        };
    }
}
