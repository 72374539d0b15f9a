using EegFoundation.Datasets.Storage;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets;

/// <summary>
/// Fills <paramref name="destination"/> with one run of samples from each of <paramref name="channels"/> in turn.
/// </summary>
internal delegate void ChannelsReader(IReadOnlyList<int> channels, long first, Span<float> destination);

/// <summary>A preprocessed recording, in a store or in memory.</summary>
internal sealed record PreparedRecording(
    RecordingEntry Entry,
    double RateHz,
    ChannelsReader Read,
    Func<IReadOnlyList<Annotation>> Annotations)
{
    public string Id => Entry.Id;

    public string Subject => Entry.Subject;

    public IEnumerable<string> ChannelNames => Entry.Channels.Select(channel => channel.Label);

    public static PreparedRecording InMemory(string name, PreparedSignal signal, IReadOnlyList<Annotation> annotations)
    {
        void Read(IReadOnlyList<int> channels, long first, Span<float> destination)
        {
            var length = destination.Length / channels.Count;
            for (var index = 0; index < channels.Count; index++)
            {
                signal.Samples[channels[index]].AsSpan((int)first, length).CopyTo(destination[(index * length)..]);
            }
        }

        return new PreparedRecording(RecordingEntry.Describe(signal, annotations) with { Id = name }, signal.RateHz, Read, () =>
            annotations);
    }

    public int Samples(double seconds) => (int)Math.Round(seconds * RateHz);

    /// <summary>The places of the <paramref name="montage"/>'s channels; without a montage, of all channels.</summary>
    public int[] FindChannels(IReadOnlyList<string>? montage)
    {
        var names = ChannelNames.ToList();
        return
        [
            .. montage?.Select(name =>
                names.IndexOf(name) is >= 0 and var index
                    ? index
                    : throw new EegFoundationException(
                        $"{Id}: has no usable channel '{name}', which the model needs; it has {string.Join(", ", names)}."))
                ?? Enumerable.Range(0, names.Count),
        ];
    }
}
