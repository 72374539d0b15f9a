namespace EegFoundation.Recordings.Fif;

/// <summary>Buffers of one type and size, evenly spaced in a file, so that many are read at once. Each is multiplexed.</summary>
internal sealed class BufferRun(SourceFile file, FifInfo info, FifTag firstBuffer, SampleType type, long firstSample)
{
    private const int MostWholeBytes = 1 << 22;

    private readonly int samplesEach = firstBuffer.Size / (info.Channels.Count * new SampleDecoder(type).Bytes);
    private int count = 1, stride = firstBuffer.Size;

    /// <summary>The number of the first sample after it, among those stored.</summary>
    public long End => firstSample + ((long)count * samplesEach);

    /// <summary>Takes the buffer in if it continues the run.</summary>
    public bool TryAdd(SourceFile source, FifTag buffer)
    {
        var step = buffer.Offset - (firstBuffer.Offset + ((count - 1L) * stride));
        var isInStep = count > 1 ? step == stride : step >= buffer.Size && step <= MostWholeBytes;
        if (source != file || buffer.Type != firstBuffer.Type || buffer.Size != firstBuffer.Size || !isInStep)
        {
            return false;
        }
        (count, stride) = (count + 1, (int)step);
        return true;
    }

    public void Read(int channel, long first, Span<float> destination)
    {
        var (channels, gain) = (info.Channels.Count, info.Channels[channel].Gain);
        var (buffer, skipped) = Math.DivRem(first - firstSample, samplesEach);
        if (count == 1 && firstBuffer.Size > MostWholeBytes)
        {
            var matrix = new SampleMatrix(file, firstBuffer.Offset, type, true, Multiplexed: true, channels, samplesEach);
            matrix.Read(channel, skipped, destination, gain: gain);
            return;
        }

        var decoder = new SampleDecoder(type, BigEndian: true, Gain: gain);
        var touched = (skipped + destination.Length + samplesEach - 1) / samplesEach;
        foreach (var bytes in file.Slices(firstBuffer.Offset + (buffer * stride), firstBuffer.Size, stride, touched))
        {
            var taken = (int)Math.Min(samplesEach - skipped, destination.Length);
            var start = (((int)skipped * channels) + channel) * decoder.Bytes;
            decoder.Decode(bytes.Span[start..], channels * decoder.Bytes, destination[..taken]);
            destination = destination[taken..];
            skipped = 0;
        }
    }
}
