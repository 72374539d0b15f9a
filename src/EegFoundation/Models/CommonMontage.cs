using EegFoundation.Datasets;
using EegFoundation.Runtime;

namespace EegFoundation.Models;

internal static class CommonMontage
{
    /// <summary>The channels that every recording has, in the first one's order.</summary>
    public static IReadOnlyList<string> Find(Store store, Action<string> warn)
    {
        var common = store.Recordings[0].ChannelNames.Distinct().ToList();
        foreach (var recording in store.Recordings)
        {
            var shared = common.Intersect(recording.ChannelNames).ToList();
            common = shared.Count > 0 ? shared : throw new EegFoundationException(
                $"{store.Source}: the encoder needs the same channels in every recording, but {recording.Id} has none of "
                + $"{string.Join(", ", common)}. Set data.channels, or use an encoder that averages single channels.");
        }

        if (store.Recordings.SelectMany(recording => recording.ChannelNames).Except(common).ToList() is { Count: > 0 } unused)
        {
            warn($"{store.Source}: the encoder leaves out {string.Join(", ", unused)}, which not every recording has.");
        }

        return common;
    }
}
