namespace EegFoundation.Recordings.Fif;

/// <summary>The samples of all parts of a recording, and where they lie in the acquisition. It disposes the parts.</summary>
internal sealed class FifSamples : IDisposable
{
    // The format numbers samples in 32 bits.
    private const long LastPosition = uint.MaxValue;

    private readonly List<FifFile> parts = [];
    private readonly List<BufferRun> runs = [];
    private readonly List<long> runEnds = [];
    private long position;

    /// <summary>What was acquired without a skip, in the acquisition's sample numbers; the end is not included.</summary>
    public List<(long From, long To)> Stretches { get; } = [];

    public long Count => runs.Count == 0 ? 0 : runs[^1].End;

    public FifFile OpenPart(string path)
    {
        parts.Add(new FifFile(path));
        return parts[^1];
    }

    public void Append(FifFile file, FifInfo info)
    {
        var raw = file.RawBlocks is [var only]
            ? only
            : throw file.Error($"it has {file.RawBlocks.Count} blocks of raw data, where one is expected");
        var first = raw.Find(TagKind.FirstSample) is { } stated ? file.Int(stated) : position;
        if (runs.Count > 0 && first < position)
        {
            throw file.Error($"it starts at sample {first}, but the part before it goes on to sample {position}");
        }

        position = first;
        var (skippedBuffers, before) = (0L, Count);
        foreach (var tag in raw.Tags)
        {
            if (tag.Kind == TagKind.SkippedBuffers)
            {
                skippedBuffers += Skip(file, tag);
            }
            else if (tag.Kind == TagKind.SkippedSamples)
            {
                position += Skip(file, tag);
            }
            else if (tag is { Kind: TagKind.Buffer, Size: > 0 })
            {
                AddBuffer(file, info, tag, skippedBuffers);
                skippedBuffers = 0;
            }
        }

        if (Count == before)
        {
            throw file.Error($"it holds no samples");
        }
    }

    public void Read(int channel, long first, Span<float> destination)
    {
        var found = runEnds.BinarySearch(first);
        for (var index = found < 0 ? ~found : found + 1; !destination.IsEmpty; index++)
        {
            var count = (int)Math.Min(runEnds[index] - first, destination.Length);
            runs[index].Read(channel, first, destination[..count]);
            destination = destination[count..];
            first += count;
        }
    }

    public void Dispose() => parts.ForEach(part => part.Dispose());

    private static int Skip(FifFile file, FifTag tag)
    {
        var skip = file.Int(tag);
        return skip >= 0 ? skip : throw file.Error($"a skip in its samples has a negative length");
    }

    private static SampleType TypeOf(FifFile file, FifTag buffer) =>
        buffer.Type switch
        {
            TagType.Short or TagType.Packed16 => SampleType.Int16,
            TagType.Int => SampleType.Int32,
            TagType.Float => SampleType.Float32,
            TagType.Double => SampleType.Float64,
            TagType.ComplexFloat or TagType.ComplexDouble =>
                throw file.Error($"its samples are complex numbers, as after a Hilbert transform; save the real signal"),
            _ => throw file.Error($"its samples are of FIF's type {(int)buffer.Type}, which cannot be read"),
        };

    private void AddBuffer(FifFile file, FifInfo info, FifTag buffer, long skippedBuffers)
    {
        var type = TypeOf(file, buffer);
        var (samples, rest) = Math.DivRem(buffer.Size, info.Channels.Count * new SampleDecoder(type).Bytes);
        if (rest != 0)
        {
            throw file.Error($"a buffer of {buffer.Size} bytes does not hold whole samples of {info.Channels.Count} channels");
        }

        // Skipped buffers have the size of the one that follows them.
        if (position + ((double)skippedBuffers * samples) > LastPosition)
        {
            throw file.Error($"a skip in its samples is longer than a recording can be");
        }
        var from = position + (skippedBuffers * samples);
        position = from + samples;
        if (Stretches is [.., var last] && last.To == from)
        {
            Stretches[^1] = (last.From, position);
        }
        else
        {
            Stretches.Add((from, position));
        }

        if (runs.Count == 0 || !runs[^1].TryAdd(file.Source, buffer))
        {
            runs.Add(new BufferRun(file.Source, info, buffer, type, Count));
            runEnds.Add(0);
        }
        runEnds[^1] = Count;
    }
}
