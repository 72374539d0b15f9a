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
    /// <summary>Whether each window has yet to go through <see cref="WindowScaler"/>.</summary>
    public bool ScalesWindows { get; init; }

    public string Id => Entry.Id;

    public string Subject => Entry.Subject;

    public IEnumerable<string> ChannelNames => Entry.Channels.Select(channel => channel.Label);

    public static PreparedRecording InMemory(string name, PreparedSignal signal, IReadOnlyList<Annotation> annotations)
    {
        var entry = RecordingEntry.Describe(signal, annotations) with { Id = name, Warnings = signal.Warnings };
        return new PreparedRecording(entry, signal.RateHz, ReaderOf(signal.Samples), () => annotations);
    }

    public static ChannelsReader ReaderOf(IReadOnlyList<float[]> signals) =>
        (channels, first, destination) =>
        {
            var length = destination.Length / channels.Count;
            for (var index = 0; index < channels.Count; index++)
            {
                signals[channels[index]].AsSpan((int)first, length).CopyTo(destination[(index * length)..]);
            }
        };

    public int Samples(double seconds) => (int)Math.Round(seconds * RateHz);

    /// <summary>Whether its file has this channel, but with no usable signal.</summary>
    public bool IsDead(string name) =>
        Entry.Warnings.Count > 0 && !ChannelNames.Contains(name) && (IsLeftOut(name) || IsLeftOut(ChannelName.Canonical(name)));

    /// <summary>Whether <see cref="FindChannels"/> has a place for it.</summary>
    public bool Offers(string name) => PlaceOf(name) is not null;

    /// <summary>
    /// The places of the <paramref name="montage"/>'s channels; without a montage, of all channels. A dead one gets the place
    /// after the last, which <see cref="WithSilence"/> fills.
    /// </summary>
    public int[] FindChannels(IReadOnlyList<string>? montage)
    {
        if (montage is null)
        {
            return [.. Enumerable.Range(0, Entry.Channels.Count)];
        }

        int[] places = [.. montage.Select(name => PlaceOf(name) ?? throw Lacks(name))];
        return places.Any(place => place < Entry.Channels.Count) ? places : throw Lacks(montage[0]);
    }

    /// <summary>The same recording with a channel of zeros after its own.</summary>
    public PreparedRecording WithSilence()
    {
        void ReadOrClear(IReadOnlyList<int> channels, long first, Span<float> destination)
        {
            var length = destination.Length / channels.Count;
            destination.Clear();
            foreach (var (row, channel) in channels.Index().Where(entry => entry.Item < Entry.Channels.Count))
            {
                Read([channel], first, destination.Slice(row * length, length));
            }
        }

        var silence = Entry.Channels[0] with { Label = "", Alias = null, Offset = 0, Spread = 0 };
        return this with { Entry = Entry with { Channels = [.. Entry.Channels, silence] }, Read = ReadOrClear };
    }

    private bool IsLeftOut(string name) => DeadChannel.IsAmong(Entry.Warnings, name) && !ChannelNames.Contains(name);

    private int? PlaceOf(string name)
    {
        // This runs for every sample, so spellings are compared only where the name itself is not found.
        for (var place = 0; place < Entry.Channels.Count; place++)
        {
            if (Entry.Channels[place].Label == name)
            {
                return place;
            }
        }

        if (IsDead(name))
        {
            return Entry.Channels.Count;
        }

        return FirstPlace(channel => channel.Alias == name)
            ?? FirstPlace(channel => channel.Label.Equals(name, StringComparison.OrdinalIgnoreCase))
            ?? FirstPlace(channel => channel.IsNamed(name));
    }

    private int? FirstPlace(Predicate<PreparedChannel> matches)
    {
        var place = Entry.Channels.ToList().FindIndex(matches);
        return place >= 0 ? place : null;
    }

    private EegFoundationException Lacks(string name) =>
        new($"{Id}: has no usable channel '{name}', which the model needs; it has {string.Join(", ", ChannelNames)}.");
}
