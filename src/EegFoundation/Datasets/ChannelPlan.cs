using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets;

/// <summary>Which channels of a recording are used. It warns of those that one would expect among them.</summary>
internal sealed class ChannelPlan
{
    private const int MostLabels = 12;

    public ChannelPlan(Recording recording, DataOptions options, bool keepsBad, Action<string> warn)
    {
        var (channels, wanted) = (recording.Channels, options.Channels);
        var found = ChannelSelector.Select(recording, wanted, warn);
        found = options.AnyReference && wanted.Count > 0 ? [.. found.Zip(wanted, AsAsked)] : found;
        Picks = [.. found.Where(pick => keepsBad || !Sources(pick).Any(index => channels[index].IsMarkedBad))];
        if (Picks.Count == 0)
        {
            throw new EegFoundationException(
                $"{recording.Path}: all of its channels are marked as bad; to read them, name them in data.channels.");
        }

        var reasons = wanted.Count == 0 ? EegChannels.Doubts(channels) : new string?[channels.Count];
        foreach (var index in found.Except(Picks).SelectMany(Sources).Where(index => channels[index].IsMarkedBad))
        {
            reasons[index] = EegChannels.MarkedBad;
        }

        foreach (var channel in channels.Where((_, index) => reasons[index] == EegChannels.MarkedBad))
        {
            const string Why = "the file or its channels.tsv marks it as bad. To read it all the same, name it in data.channels.";
            warn($"{recording.Path}: {DeadChannel.Warning(channel.Name, Why)}");
        }

        // An EOG that is passed over surprises nobody, but an input that is called EEG may.
        var unexpected = channels.Zip(reasons).Where(entry => IsUnexpected(entry.First, entry.Second));
        foreach (var labels in unexpected.GroupBy(entry => entry.Second, entry => entry.First.Label))
        {
            var others = labels.Count() > MostLabels ? $" and {labels.Count() - MostLabels} more" : "";
            warn(
                $"{recording.Path}: left out as {labels.Key}: {string.Join(", ", labels.Take(MostLabels))}{others}. "
                    + "To read them, name them in data.channels.");
        }
    }

    public IReadOnlyList<ChannelPick> Picks { get; }

    /// <summary>The same signal, whose channels know their other names.</summary>
    public PreparedSignal WithAliases(PreparedSignal signal)
    {
        string? AliasOf(PreparedChannel channel) => Picks.First(pick => pick.Label == channel.Label).Alias;
        return signal with { Channels = [.. signal.Channels.Select(channel => channel with { Alias = AliasOf(channel) })] };
    }

    private static ChannelPick AsAsked(ChannelPick pick, string name) =>
        ChannelName.Parse(name) is { Reference: null } ? pick with { Label = ChannelName.Canonical(name), Alias = null } : pick;

    private static IEnumerable<int> Sources(ChannelPick pick) => new[] { pick.Plus, pick.Minus }.OfType<int>();

    private static bool IsUnexpected(Channel channel, string? reason) =>
        reason is not (null or EegChannels.MarkedBad)
        && (reason == EegChannels.MayBeElectrodes || channel.StatedType == Channel.EegType || ChannelName.IsEeg(channel.Label));
}
