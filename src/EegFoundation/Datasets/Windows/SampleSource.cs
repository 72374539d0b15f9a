using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>One training sample: windows of some channels of one recording, and a target for each or for all of them.</summary>
internal sealed record Sample(PreparedRecording Recording, int[] Channels, long[] Firsts, long[] Targets)
{
    /// <summary>In place of a first sample: a window of zeros that fills up a sequence.</summary>
    public const long Padding = -1;

    /// <summary>Where a channel of the montage is dead, the recording has zeros in its place.</summary>
    public PreparedRecording Recording { get; } =
        Channels.Contains(Recording.Entry.Channels.Count) ? Recording.WithSilence() : Recording;

    /// <summary>For a sample of one channel, those whose mean is subtracted from it.</summary>
    public int[] Reference { get; init; } = [];
}

/// <summary>
/// Which channels a sample holds: those of a montage, in its order, or else <paramref name="Count"/> drawn at random.
/// </summary>
internal sealed record ChannelChoice(IReadOnlyList<string>? Montage, int Count)
{
    public int[] Draw(PreparedRecording recording, RandomSource random)
    {
        if (Montage is not null)
        {
            return recording.FindChannels(Montage);
        }

        var order = random.Permutation(recording.Entry.Channels.Count);
        return [.. Enumerable.Range(0, Count).Select(index => order[index % order.Length])];
    }
}

/// <summary>
/// An endless, numbered list of samples. A sample depends on its number and the seed, and on nothing drawn before.
/// </summary>
internal abstract class SampleSource(int windowSamples, ChannelChoice channels)
{
    public int WindowSamples => windowSamples;

    public ChannelChoice Channels => channels;

    /// <summary>Which places of a batch share a recording; null if every sample has its own draw.</summary>
    public virtual BatchGroups? Groups => null;

    public abstract Sample Draw(RandomSource seed, long number);
}
