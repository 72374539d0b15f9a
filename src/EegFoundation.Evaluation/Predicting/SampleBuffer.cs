namespace EegFoundation.Evaluation.Predicting;

/// <summary>The latest raw samples of a stream, numbered from its start.</summary>
internal sealed class SampleBuffer(int channelCount)
{
    private readonly List<float>[] channels = [.. Enumerable.Range(0, channelCount).Select(_ => new List<float>())];

    /// <summary>The number of the oldest sample that is held.</summary>
    public long First { get; private set; }

    /// <summary>The number of samples that have come.</summary>
    public long End => First + channels[0].Count;

    public void Add(IReadOnlyList<float[]> samples, int from, int count)
    {
        foreach (var (index, channel) in channels.Index())
        {
            channel.AddRange(samples[index].AsSpan(from, count));
        }
    }

    public void DropBefore(long first)
    {
        var count = (int)(Math.Clamp(first, First, End) - First);
        Array.ForEach(channels, channel => channel.RemoveRange(0, count));
        First += count;
    }

    public float[][] ToArrays() => Array.ConvertAll(channels, channel => channel.ToArray());
}
