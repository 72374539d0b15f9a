using System.Numerics.Tensors;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>SeqCLR's new channels: n with a common reference give n(n − 1) differences, and n against their average.</summary>
internal static class Recombination
{
    /// <summary>The channels whose mean is subtracted from <paramref name="channel"/>; none if no other shares its reference.</summary>
    public static int[] Draw(PreparedRecording recording, int channel, RandomSource random)
    {
        var channels = recording.Entry.Channels;
        var own = ChannelName.Parse(channels[channel].Label);
        int[] group = [.. Enumerable.Range(0, channels.Count).Where(other => own is not null && channels[other].Unit == channels[channel].Unit && ChannelName.Parse(channels[other].Label) is { } name && name.Reference == own.Reference)];
        return group.Length < 2 ? [] : group[random.Next(group.Length)] is var partner && partner == channel ? group : [partner];
    }

    /// <summary>Subtracts in physical units, and keeps the scale of the sample's own channel.</summary>
    public static void Subtract(Sample sample, long first, Span<float> signal)
    {
        var (channels, other) = (sample.Recording.Entry.Channels, new float[signal.Length]);
        foreach (var channel in sample.Reference)
        {
            sample.Recording.Read([channel], first, other);
            TensorPrimitives.MultiplyAdd(other, (float)(-channels[channel].Scale / channels[sample.Channels[0]].Scale / sample.Reference.Length), signal, signal);
        }
    }
}
