using System.Numerics.Tensors;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>SeqCLR's new channels: n with a common reference give n(n − 1) differences, and n against their average.</summary>
internal static class Recombination
{
    public static bool IsPossible(PreparedRecording recording) =>
        Enumerable.Range(0, recording.Entry.Channels.Count).Any(channel => Group(recording, channel).Length > 1);

    /// <summary>
    /// The channels whose mean is subtracted from <paramref name="channel"/>; none if no other shares its reference.
    /// </summary>
    public static int[] Draw(PreparedRecording recording, int channel, RandomSource random)
    {
        var group = Group(recording, channel);
        if (group.Length <= 1)
        {
            return [];
        }

        // Drawing the channel itself stands for the average reference.
        var partner = group[random.Next(group.Length)];
        return partner == channel ? group : [partner];
    }

    /// <summary>Subtracts in physical units, and keeps the scale of the sample's own channel.</summary>
    public static void Subtract(Sample sample, long first, Span<float> signal)
    {
        var channels = sample.Recording.Entry.Channels;
        var other = new float[signal.Length];
        foreach (var channel in sample.Reference)
        {
            sample.Recording.Read([channel], first, other);
            TensorPrimitives.MultiplyAdd(
                other,
                (float)(-channels[channel].Scale / channels[sample.Channels[0]].Scale / sample.Reference.Length),
                signal,
                signal);
        }
    }

    private static int[] Group(PreparedRecording recording, int channel)
    {
        var channels = recording.Entry.Channels;
        var own = ChannelName.Parse(recording.Entry.Channels[channel].Label);
        if (own is null)
        {
            return [];
        }

        bool SharesReference(int other) =>
            channels[other].Unit == channels[channel].Unit
            && ChannelName.Parse(channels[other].Label) is { } name
            && name.Reference == own.Reference;
        return [.. Enumerable.Range(0, channels.Count).Where(SharesReference)];
    }
}
