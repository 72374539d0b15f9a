using System.Buffers;
using System.Numerics.Tensors;
using EegFoundation.Runtime;

namespace EegFoundation.Recordings;

internal static class PickedChannels
{
    /// <summary>
    /// A view of <paramref name="source"/> that has just these channels. <paramref name="unitOf"/> may replace a stored channel's
    /// unit.
    /// </summary>
    public static Recording View(Recording source, IReadOnlyList<ChannelPick> picks, Func<Channel, string?> unitOf)
    {
        Channel Stored(int index)
        {
            var channel = source.Channels[index];
            return unitOf(channel) is { } unit ? new Channel(channel.Label, channel.RateHz, unit, channel.SampleCount) : channel;
        }

        // What the subtracted channel is multiplied by to be in the other's unit.
        float Factor(ChannelPick pick)
        {
            if (pick is not { Plus: { } plusIndex, Minus: { } minusIndex })
            {
                return -1;
            }
            var (plus, minus) = (Stored(plusIndex), Stored(minusIndex));
            return
                plus.RateHz == minus.RateHz
                && (minus.Microvolts / plus.Microvolts ?? (plus.Unit == minus.Unit ? 1 : null)) is { } ratio
                ? (float)-ratio
                : throw new EegFoundationException(
                    $"{source.Path}: '{pick.Label}' cannot be computed, since '{plus.Label}' and "
                        + $"'{minus.Label}' differ in rate or have units that do not convert (data.channel_units).");
        }

        var factors = picks.Select(Factor).ToArray();
        void Read(int channel, long first, Span<float> destination)
        {
            var (_, plus, minus) = picks[channel];
            source.Read(minus ?? plus!.Value, first, destination);
            if (minus is null)
            {
                return;
            }
            TensorPrimitives.Multiply(destination, factors[channel], destination);
            if (plus is { } added)
            {
                var other = ArrayPool<float>.Shared.Rent(destination.Length);
                source.Read(added, first, other.AsSpan(0, destination.Length));
                TensorPrimitives.Add(destination, other.AsSpan(0, destination.Length), destination);
                ArrayPool<float>.Shared.Return(other);
            }
        }

        var channels = picks.Select(pick => Stored(pick.Plus ?? pick.Minus!.Value) with { Label = pick.Label });
        return new AssembledRecording(
            source.Path,
            source.Start,
            [.. channels],
            source.Segments,
            source.Annotations,
            source.Warnings,
            Read,
            null)
        {
            ExcludedRanges = source.Excluded,
        };
    }
}
