using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets;

/// <summary>Which channels of a recording are used, and why each of the others is not.</summary>
internal sealed class ChannelPlan
{
    private readonly Recording recording;
    private readonly string?[] reasons;

    public ChannelPlan(Recording recording, IReadOnlyList<string> wanted, bool keepsBad, Action<string> warn)
    {
        this.recording = recording;
        var channels = recording.Channels;
        var found = ChannelSelector.Select(recording, wanted, warn);
        Picks = [.. found.Where(pick => keepsBad || !Sources(pick).Any(index => channels[index].IsMarkedBad))];
        if (Picks.Count == 0)
        {
            throw new EegFoundationException(
                $"{recording.Path}: all of its channels are marked as bad; to read them, name them in data.channels.");
        }

        reasons = wanted.Count == 0 ? EegChannels.Doubts(channels) : [.. channels.Select(_ => "not asked for")];
        foreach (var index in found.Except(Picks).SelectMany(Sources).Where(index => channels[index].IsMarkedBad))
        {
            reasons[index] = EegChannels.MarkedBad;
        }

        foreach (var channel in channels.Where((_, index) => reasons[index] == EegChannels.MarkedBad))
        {
            const string Why = "its channels.tsv marks it as bad. To read it all the same, name it in data.channels.";
            warn($"{recording.Path}: {DeadChannel.Warning(channel.Name, Why)}");
        }

        // An EOG that is passed over surprises nobody, but an input that is called EEG may.
        var unexpected = Unused(index => wanted.Count == 0 && IsUnexpected(channels[index], reasons[index]));
        foreach (var line in LeftOutChannel.ByReason(unexpected))
        {
            warn($"{recording.Path}: {line}. To read them, name them in data.channels.");
        }
    }

    public IReadOnlyList<ChannelPick> Picks { get; }

    /// <summary>The prepared channels with their other names, and the list of all that did not get there.</summary>
    public PreparedSignal Account(PreparedSignal signal)
    {
        var kept = Picks.Where(pick => signal.Channels.Any(channel => channel.Label == pick.Label)).ToList();
        var dead = Picks.Except(kept).Select(pick => new LeftOutChannel(pick.Label, "flat or out of range"));
        string? AliasOf(PreparedChannel channel) => kept.First(pick => pick.Label == channel.Label).Alias;
        return signal with
        {
            Channels = [.. signal.Channels.Select(channel => channel with { Alias = AliasOf(channel) })],
            LeftOut = [.. Unused(_ => true), .. dead],
        };
    }

    private static IEnumerable<int> Sources(ChannelPick pick) => new[] { pick.Plus, pick.Minus }.OfType<int>();

    private static bool IsUnexpected(Channel channel, string? reason) =>
        reason is not (null or EegChannels.MarkedBad)
        && (channel.StatedType == Channel.EegType || (channel.StatedType is null && ChannelName.IsEeg(channel.Label)));

    private IEnumerable<LeftOutChannel> Unused(Func<int, bool> matches) =>
        Enumerable
            .Range(0, reasons.Length)
            .Except(Picks.SelectMany(Sources))
            .Where(matches)
            .Select(index => new LeftOutChannel(recording.Channels[index].Label, reasons[index] ?? "copies of another"));
}
