using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Encoders.Published;

/// <summary>Finds each channel's row in a table of learned channel embeddings.</summary>
internal static class ChannelLookup
{
    /// <summary>Each channel's place in <paramref name="table"/>, from 0. A channel without one is refused.</summary>
    public static long[] Places(string encoder, IReadOnlyList<string> montage, IReadOnlyList<string> table)
    {
        var missing = montage.Where(channel => Place(channel, table) is null).ToList();
        if (missing.Count > 0)
        {
            throw new EegFoundationException(
                $"The encoder '{encoder}' has no embedding for {string.Join(", ", missing)}. It knows {string.Join(", ", table)}. "
                    + "Choose among those, or name your own in encoder.channel_table to train from scratch.");
        }

        return [.. montage.Select(channel => (long)Place(channel, table)!.Value)];
    }

    /// <summary>
    /// The entry with the channel's very name; failing that, one in another spelling, such as C3-A2 for C3-M2; failing that, for
    /// a channel against the ears or an average, the entry of its electrode.
    /// </summary>
    public static int? Place(string channel, IReadOnlyList<string> table) =>
        First(table, name => name.Equals(channel, StringComparison.OrdinalIgnoreCase))
        ?? First(table, name => ChannelName.Parse(name) is { } known && known == ChannelName.Parse(channel))
        ?? (ChannelName.Parse(channel) is { Reference: { } reference } derivation && !ChannelName.IsScalp(reference)
            ? Place(derivation.Electrode, table)
            : null);

    private static int? First(IReadOnlyList<string> table, Predicate<string> matches) =>
        table.ToList().FindIndex(matches) is >= 0 and var place ? place : null;
}
