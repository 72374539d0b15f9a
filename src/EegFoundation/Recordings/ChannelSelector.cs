using EegFoundation.Runtime;

namespace EegFoundation.Recordings;

/// <summary>A channel to use: a stored one, the difference of two, or a stored one with its sign reversed.</summary>
internal sealed record ChannelPick(string Label, int? Plus, int? Minus = null);

/// <summary>Finds channels by name, in any spelling. It never gives one reference in place of another.</summary>
internal sealed class ChannelSelector
{
    private readonly Recording recording;
    private readonly Action<string> warn;
    private readonly Derivation?[] names;

    private ChannelSelector(Recording recording, Action<string> warn)
    {
        (this.recording, this.warn) = (recording, warn);

        // BioSemi numbers its scalp electrodes A1 to A32, and those are not the ears.
        var numbered = recording.Channels.Any(channel => ChannelName.Bare(channel.Label) == "A3");
        names =
        [
            .. recording.Channels.Select(channel =>
                numbered && ChannelName.Bare(channel.Label) is "A1" or "A2" ? null : ChannelName.Parse(channel.Label)),
        ];
    }

    /// <summary>The wanted channels in that order; if none is named, all that <paramref name="isEeg"/> accepts.</summary>
    public static IReadOnlyList<ChannelPick> Select(
        Recording recording,
        IReadOnlyList<string> wanted,
        Action<string> warn,
        Func<string, bool>? isEeg = null
    ) =>
        new ChannelSelector(recording, warn) is var selector && wanted.Count > 0
            ? [.. wanted.Select(selector.Find)]
            : selector.AllEeg(isEeg ?? ChannelName.IsEeg);

    public static bool CanFind(Recording recording, string name)
    {
        try
        {
            return Select(recording, [name], _ => { }).Count > 0;
        }
        catch (EegFoundationException)
        {
            return false;
        }
    }

    private List<ChannelPick> AllEeg(Func<string, bool> isEeg)
    {
        var picks = new List<ChannelPick>();
        foreach (var group in Where(index => isEeg(Label(index))).GroupBy(index => ChannelName.Canonical(Label(index))))
        {
            var different = WithoutCopies([.. group]);
            picks.AddRange(
                different.Select((index, place) => new ChannelPick(place == 0 ? group.Key : $"{group.Key}#{place + 1}", index)));
            if (group.Count() > 1)
            {
                warn(
                    $"{recording.Path}: {group.Count()} channels are labelled '{group.Key}'; "
                        + (
                            different.Count == 1
                                ? "they are copies, and one is used."
                                : $"they differ, and the second is used as '{group.Key}#2'."));
            }
        }
        return picks.Count > 0 ? picks : throw Error("no channel is labelled as EEG; name the ones to use in data.channels");
    }

    private ChannelPick Find(string name)
    {
        if (Stored(name) is { Count: > 0 } stored)
        {
            return new ChannelPick(ChannelName.Canonical(Label(stored[0])), Only(name, stored));
        }
        if (
            name.Split('#') is [var shared, var digits]
            && int.TryParse(digits, out var number)
            && Stored(shared) is var twins
            && number >= 1
            && number <= twins.Count)
        {
            return new ChannelPick(ChannelName.Canonical(shared) + (number == 1 ? "" : $"#{number}"), twins[number - 1]);
        }
        return (ChannelName.Parse(name) is { Reference: null } electrode ? UnderItsReference(electrode) : Derived(name))
            ?? throw Error($"there is no channel '{name}' (data.channels), nor two electrodes that give it");
    }

    private List<int> Stored(string name) =>
        WithoutCopies(
            Where(index => Label(index) == name.Trim()) is { Count: > 0 } exact ? exact
            : ChannelName.Parse(name) is { } wanted ? Where(index => names[index] == wanted)
            : Where(index => ChannelName.Bare(Label(index)).Equals(ChannelName.Bare(name), StringComparison.OrdinalIgnoreCase)));

    // An electrode that is asked for alone keeps the name of the reference that it is found with.
    private ChannelPick? UnderItsReference(Derivation wanted) =>
        WithoutCopies(
            Where(index =>
                names[index] is { Reference: { } reference } name
                && name.Electrode == wanted.Electrode
                && !ChannelName.IsScalp(reference))
        ) switch
        {
            [] => null,
            [var index] => new ChannelPick(names[index]!.ToString(), index),
            var several => throw Error(
                $"'{wanted}' (data.channels) could be {string.Join(" or ", several.Select(Label))}; name the reference too"),
        };

    private ChannelPick? Derived(string name)
    {
        if (ChannelName.Parse(name) is not { Reference: { } reference } wanted)
        {
            // Two channels with other names, such as E1-M2 or LOC-A2.
            return
                name.Split('-', StringSplitOptions.TrimEntries) is [var left, var right]
                && Stored(left) is { Count: > 0 } lefts
                && Stored(right) is { Count: > 0 } rights
                && names[lefts[0]]?.Reference == names[rights[0]]?.Reference
                ? new ChannelPick(name.Trim(), Only(left, lefts), Only(right, rights))
                : null;
        }
        if (WithoutCopies(Where(index => names[index] == new Derivation(reference, wanted.Electrode))) is { Count: > 0 } reversed)
        {
            return new ChannelPick(wanted.ToString(), null, Only(name, reversed));
        }

        // Whatever reference the two electrodes share cancels.
        return names
            .OfType<Derivation>()
            .Where(plus => plus.Electrode == wanted.Electrode && names.Contains(plus with { Electrode = reference }))
            .Select(plus => new ChannelPick(wanted.ToString(), OnlyOf(plus), OnlyOf(plus with { Electrode = reference })))
            .FirstOrDefault();
    }

    private int OnlyOf(Derivation name) => Only(name.ToString(), WithoutCopies(Where(index => names[index] == name)));

    private int Only(string name, List<int> found) =>
        found is [var index]
            ? index
            : throw Error(
                $"{found.Count} different channels are labelled '{name}'; write '{name}#1' or '{name}#2' in data.channels");

    private List<int> WithoutCopies(List<int> found) =>
        [.. found.Where((index, place) => !found.Take(place).Any(before => AreCopies(before, index)))];

    private bool AreCopies(int one, int other)
    {
        var (channel, first, second) = (recording.Channels[one], new float[1 << 14], new float[1 << 14]);
        var same = channel with { Label = "" } == recording.Channels[other] with { Label = "" };
        for (long done = 0; same && done < channel.SampleCount; done += first.Length)
        {
            var count = (int)Math.Min(first.Length, channel.SampleCount - done);
            recording.Read(one, done, first.AsSpan(0, count));
            recording.Read(other, done, second.AsSpan(0, count));
            same = first.AsSpan().SequenceEqual(second);
        }
        return same;
    }

    private string Label(int index) => recording.Channels[index].Label;

    private List<int> Where(Func<int, bool> matches) => [.. Enumerable.Range(0, names.Length).Where(matches)];

    private EegFoundationException Error(string cause) =>
        new(
            $"{recording.Path}: {cause}. Its channels: "
                + $"{(names.Length == 0 ? "none" : string.Join(", ", recording.Channels.Select(channel => $"'{channel.Label}'")))}."
        );
}
