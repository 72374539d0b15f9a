namespace EegFoundation.Recordings;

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
    /// <summary>Reads a channel's values: (stored + <paramref name="shift"/>) × <paramref name="gain"/>.</summary>
    public void Read(int channel, long first, Span<float> destination, double shift = 0, double gain = 1)
    {
        var decoder = new SampleDecoder(Type, BigEndian, shift, gain);
        var stride = Multiplexed ? Channels * decoder.Bytes : decoder.Bytes;
        var start = Offset + (decoder.Bytes * (Multiplexed ? (first * Channels) + channel : (channel * Samples) + first));
        foreach (var (bytes, count) in File.Blocks(start, decoder.Bytes, stride, destination.Length))
        {
            decoder.Decode(bytes.Span, stride, destination[..count]);
            destination = destination[count..];
        }
    }
}
