using EegFoundation.Runtime;

namespace EegFoundation.Recordings;

internal static class ChannelSelector
{
    /// <summary>The indices of the wanted channels in that order, or of all EEG channels if none is named.</summary>
    public static IReadOnlyList<int> Select(Recording recording, IReadOnlyList<string> wanted)
    {
        if (wanted.Count > 0)
        {
            return [.. wanted.Select(name => Find(recording, name))];
        }

        var eeg = Matching(recording, ChannelName.IsEeg);
        return eeg.Length > 0 ? eeg : throw new EegFoundationException(
            $"{recording.Path}: no channel is labelled as EEG. Its channels: {Labels(recording)}. "
            + "Name the ones to use in data.channels.");
    }

    private static int Find(Recording recording, string name)
    {
        var exact = Matching(recording, label => label == name.Trim());
        var found = exact.Length > 0 ? exact : Matching(
            recording, label => ChannelName.Bare(label).Equals(ChannelName.Bare(name), StringComparison.OrdinalIgnoreCase));
        return found.Length > 0 ? found[0] : throw new EegFoundationException(
            $"{recording.Path}: there is no channel '{name}' (data.channels). Its channels: {Labels(recording)}.");
    }

    private static int[] Matching(Recording recording, Func<string, bool> matches) =>
        [.. Enumerable.Range(0, recording.Channels.Count).Where(index => matches(recording.Channels[index].Label))];

    private static string Labels(Recording recording) =>
        recording.Channels.Count == 0 ? "none" : string.Join(", ", recording.Channels.Select(channel => $"'{channel.Label}'"));
}
