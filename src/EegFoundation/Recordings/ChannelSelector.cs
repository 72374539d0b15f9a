using EegFoundation.Runtime;

namespace EegFoundation.Recordings;

/// <summary>A channel to use: a stored one, the difference of two, or a stored one with its sign reversed.</summary>
internal sealed record ChannelPick(string Label, int? Plus, int? Minus = null)
{
    /// <summary>Its name without a reference that the file states apart from the label.</summary>
    public string? Alias { get; init; }
}

/// <summary>Finds channels by name, in any spelling. It never gives one reference in place of another.</summary>
internal sealed class ChannelSelector
{
    private readonly Recording recording;
    private readonly Action<string> warn;
    private readonly Derivation?[] names;
    private readonly bool[] banked;

    private ChannelSelector(Recording recording, Action<string> warn)
    {
        (this.recording, this.warn) = (recording, warn);
        banked = ChannelBanks.Find(recording.Channels.Select(channel => channel.Label));

        // Beside A3, A1 and A2 are not the ears, however few of the bank were kept.
        var numbered = recording.Channels.Any(channel => ChannelName.Bare(channel.Label) == "A3");
        Derivation? NameOf(Channel channel, int index)
        {
            if (banked[index] || (numbered && ChannelName.Bare(channel.Label) is "A1" or "A2"))
            {
                return null;
            }

            // A label that names no reference takes the one that the file states.
            var name = ChannelName.Parse(channel.Label);
            var takesStated = name is { Reference: null } && channel.Reference != name.Electrode;
            return takesStated ? name! with { Reference = channel.Reference } : name;
        }

        names = [.. recording.Channels.Select(NameOf)];
    }

    /// <summary>The wanted channels in that order; if none is named, all scalp EEG.</summary>
    public static IReadOnlyList<ChannelPick> Select(Recording recording, IReadOnlyList<string> wanted, Action<string> warn)
    {
        var selector = new ChannelSelector(recording, warn);
        var picks = wanted.Count > 0 ? [.. wanted.Select(selector.Find)] : selector.AllEeg();
        selector.WarnOfBanks(picks);
        return picks;
    }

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

    private List<ChannelPick> AllEeg()
    {
        var (picks, doubts) = (new List<ChannelPick>(), EegChannels.Doubts(recording.Channels));
        foreach (var group in ChannelsThat(index => doubts[index] is null).GroupBy(index => recording.Channels[index].Name))
        {
            var different = WithoutCopies([.. group]);
            picks.AddRange(different.Select((index, place) => Pick(index, place + 1)));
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

        var types = recording.Channels.Select(channel => channel.StatedType).OfType<string>().Distinct().ToList();
        var cause =
            doubts.Contains(EegChannels.MarkedBad) ? $"every channel is marked as bad or no EEG ({string.Join(", ", types)})"
            : types.Count > 0 ? $"no channel is labelled as EEG from the scalp (they are {string.Join(", ", types)})"
            : "no channel is labelled as EEG";
        return picks.Count > 0 ? picks : throw Error($"{cause}; name the ones to use in data.channels");
    }

    private ChannelPick Pick(int index, int number = 1)
    {
        var (name, alias) = (recording.Channels[index].Name, ChannelName.Canonical(Label(index)));
        var suffix = number == 1 ? "" : $"#{number}";
        return new ChannelPick(name + suffix, index) { Alias = alias == name ? null : alias + suffix };
    }

    private void WarnOfBanks(List<ChannelPick> picks)
    {
        var used = picks.SelectMany(pick => new[] { pick.Plus, pick.Minus }).OfType<int>().Where(index => banked[index]);
        if (used.Select(Label).FirstOrDefault(ChannelName.IsSite) is { } alike)
        {
            var all = ChannelsThat(index => banked[index]);
            warn(
                $"{recording.Path}: its {all.Count} electrodes {Label(all[0])} to {Label(all[^1])} are numbered in banks, so "
                    + $"its {alike} and the like are not the 10-20 sites of those names.");
        }
    }

    private ChannelPick Find(string name)
    {
        if (Stored(name) is { Count: > 0 } stored)
        {
            return Pick(Only(name, stored));
        }
        if (name.Split('#') is [var shared, var digits] && int.TryParse(digits, out var number))
        {
            var twins = Stored(shared);
            if (number >= 1 && number <= twins.Count)
            {
                return Pick(twins[number - 1], number);
            }
        }
        return (ChannelName.Parse(name) is { Reference: null } electrode ? UnderItsReference(electrode) : Derived(name))
            ?? throw Error($"there is no channel '{name}' (data.channels), nor two electrodes that give it");
    }

    // The exact label is tried first, then the same derivation, then any other spelling.
    private List<int> Stored(string name)
    {
        var found = ChannelsThat(index => Label(index) == name.Trim());
        if (found.Count == 0 && ChannelName.Parse(name) is { } wanted)
        {
            found = ChannelsThat(index => names[index] == wanted);
        }

        return WithoutCopies(found.Count > 0 ? found : ChannelsThat(index => IsSpelledAs(index, name)));
    }

    private bool IsSpelledAs(int index, string name) =>
        ChannelName.AreSame(Label(index), name)
        || ChannelName.AreSame(recording.Channels[index].Name, name)
        || (ChannelName.Parse(name) is { } wanted && names[index] is not null && ChannelName.Parse(Label(index)) == wanted);

    // An electrode that is asked for alone keeps the name of the reference that it is found with.
    private ChannelPick? UnderItsReference(Derivation wanted)
    {
        bool IsIt(int index) =>
            names[index] is { Reference: { } reference } name
            && name.Electrode == wanted.Electrode
            && !ChannelName.IsScalp(reference);
        var found = WithoutCopies(ChannelsThat(IsIt));
        if (found.Count > 1)
        {
            throw Error(
                $"'{wanted}' (data.channels) could be {string.Join(" or ", found.Select(Label))}; name the reference too");
        }

        return found.Count == 0 ? null : new ChannelPick(names[found[0]]!.ToString(), found[0]);
    }

    private ChannelPick? Derived(string name)
    {
        if (ChannelName.Parse(name) is not { Reference: { } reference } wanted)
        {
            return Difference(name);
        }

        var reversed = WithoutCopies(ChannelsThat(index => names[index] == new Derivation(reference, wanted.Electrode)));
        if (reversed.Count > 0)
        {
            return new ChannelPick(wanted.ToString(), null, Only(name, reversed));
        }

        // Whatever reference the two electrodes share cancels.
        var shared = names
            .OfType<Derivation>()
            .Where(plus => plus.Electrode == wanted.Electrode && names.Contains(plus with { Electrode = reference }))
            .Select(plus => new ChannelPick(wanted.ToString(), OnlyOf(plus), OnlyOf(plus with { Electrode = reference })))
            .FirstOrDefault();

        // Nothing else may pass for an ear, such as a bank's A2.
        return shared ?? (reference is "M1" or "M2" ? null : Difference(name));
    }

    // Two channels with other names, such as E1-M2 or LOC-A2.
    private ChannelPick? Difference(string name)
    {
        if (name.Split('-', StringSplitOptions.TrimEntries) is not [var left, var right])
        {
            return null;
        }

        var (lefts, rights) = (Stored(left), Stored(right));
        var shareReference = lefts.Count > 0 && rights.Count > 0 && ReferenceOf(lefts[0]) == ReferenceOf(rights[0]);
        return shareReference ? new ChannelPick(name.Trim(), Only(left, lefts), Only(right, rights)) : null;
    }

    private string? ReferenceOf(int index) => names[index]?.Reference ?? recording.Channels[index].Reference;

    private int OnlyOf(Derivation name) => Only(name.ToString(), WithoutCopies(ChannelsThat(index => names[index] == name)));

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

    private List<int> ChannelsThat(Func<int, bool> matches) => [.. Enumerable.Range(0, names.Length).Where(matches)];

    private EegFoundationException Error(string cause) =>
        new(
            $"{recording.Path}: {cause}. Its channels: "
                + (names.Length == 0 ? "none" : string.Join(", ", recording.Channels.Select(channel => $"'{channel.Label}'")))
                + ".");
}
