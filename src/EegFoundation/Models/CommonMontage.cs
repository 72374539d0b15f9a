using EegFoundation.Datasets;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Models;

internal static class CommonMontage
{
    private const int MostNamed = 5;

    /// <summary>
    /// The channels that every recording has, in the order of the first that has most of them. One that is dead in at most half
    /// of the recordings stays, and is silent in those.
    /// </summary>
    public static IReadOnlyList<string> Find(Store store, Action<string> warn)
    {
        var montage = Among(store.Recordings, store.Source, warn);
        WarnOfSilence(store, montage, warn);
        return montage;
    }

    /// <summary>The same for some recordings of <paramref name="source"/>, without a word on dead channels.</summary>
    public static IReadOnlyList<string> Among(IReadOnlyList<PreparedRecording> all, string source, Action<string> warn)
    {
        var recordings = UnderSharedNames(all, source, warn);
        var alive = recordings.SelectMany(recording => recording.ChannelNames.Distinct()).CountBy(name => name).ToList();
        var common = alive.Where(channel => 2 * channel.Value >= recordings.Count).Select(channel => channel.Key).ToList();
        foreach (var recording in recordings)
        {
            var shared = common.FindAll(name => recording.ChannelNames.Contains(name) || recording.IsDead(name));
            common = shared.Intersect(recording.ChannelNames).Any() ? shared : throw new EegFoundationException(
                $"{source}: the encoder needs the same channels in every recording, but {recording.Id} has none of "
                + $"{string.Join(", ", common.Count > 0 ? common : recordings[^1].ChannelNames)}. "
                + "Set data.channels, or use an encoder that averages single channels.");
        }

        if (alive.Select(channel => channel.Key).Except(common).ToList() is { Count: > 0 } unused)
        {
            warn($"{source}: the encoder leaves out {string.Join(", ", unused)}, which not every recording has.");
        }

        RefuseMixedCaps(all, source, common);
        var fullest = recordings.MaxBy(recording => recording.ChannelNames.Intersect(common).Count())!;
        return [.. fullest.ChannelNames.Intersect(common).Union(common)];
    }

    /// <summary>Names the recordings in which a channel of the montage is dead.</summary>
    public static void WarnOfSilence(Store store, IReadOnlyList<string> montage, Action<string> warn)
    {
        var silent = store
            .Recordings.Select(recording => (recording.Id, Dead: montage.Where(recording.IsDead).ToList()))
            .Where(recording => recording.Dead.Count > 0)
            .Select(recording => $"{string.Join(", ", recording.Dead)} in {recording.Id}")
            .ToList();
        if (silent.Count > 0)
        {
            warn(
                $"{store.Source}: the encoder gets zeros where a channel is dead: {string.Join("; ", silent.Take(MostNamed))}"
                    + (silent.Count > MostNamed ? $"; and in {silent.Count - MostNamed} more recordings." : "."));
        }
    }

    // Files with equal labels stay together though they state other references apart from them, or only some state one.
    private static List<PreparedRecording> UnderSharedNames(
        IReadOnlyList<PreparedRecording> all, string source, Action<string> warn)
    {
        var channels = all.SelectMany(recording => recording.Entry.Channels);
        var unshared = channels
            .Where(channel => channel.Alias is not null)
            .DistinctBy(channel => channel.Label)
            .Where(channel => !all.All(recording => recording.Offers(channel.Label)))
            .Where(channel => all.All(recording => recording.Offers(channel.Alias!)))
            .ToDictionary(channel => channel.Label, channel => channel.Alias!);
        if (unshared.Count > 0)
        {
            warn(
                $"{source}: the recordings do not all state the same reference for "
                    + $"{string.Join(", ", unshared.Values.Distinct())}; the encoder takes them as alike.");
        }

        PreparedChannel Shared(PreparedChannel channel) =>
            channel with { Label = unshared.GetValueOrDefault(channel.Label, channel.Label) };
        return
        [
            .. all.Select(recording =>
                recording with { Entry = recording.Entry with { Channels = [.. recording.Entry.Channels.Select(Shared)] } }),
        ];
    }

    private static void RefuseMixedCaps(IReadOnlyList<PreparedRecording> all, string source, List<string> common)
    {
        bool IsNumbered(PreparedRecording recording) =>
            recording.ChannelNames.Zip(ChannelBanks.Find(recording.ChannelNames)).Any(channel =>
                channel.Second && common.Contains(channel.First) && ChannelName.IsSite(channel.First));
        if (all.FirstOrDefault(IsNumbered) is { } numbered
            && all.FirstOrDefault(recording => !IsNumbered(recording)) is { } named)
        {
            throw new EegFoundationException(
                $"{source}: {numbered.Id} numbers its electrodes and {named.Id} names them by site, so equal labels are "
                    + "different places. Use an encoder that averages single channels.");
        }
    }
}
