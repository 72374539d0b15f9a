using System.Text.RegularExpressions;

namespace EegFoundation.Recordings;

/// <summary>Tells a recording's scalp EEG from its other inputs, by their labels taken together, their rates and units.</summary>
internal static partial class EegChannels
{
    public const string MarkedBad = "marked as bad";

    private const double LeastRateHz = 30;

    /// <summary>For each channel, null if it is scalp EEG, and otherwise what it is.</summary>
    public static string?[] Doubts(IReadOnlyList<Channel> channels)
    {
        var banked = ChannelBanks.Find(channels.Select(channel => channel.Label));

        // Some amplifiers put "EEG" before every input. Where the electrodes are named after it, it says nothing by itself.
        var prefixIsHabit = channels
            .Where((channel, index) => banked[index] || ChannelName.IsSite(channel.Label))
            .Any(channel => ChannelName.HasPrefix(channel.Label));
        var doubts = channels.Select((channel, index) => ByLabel(channel, banked[index], prefixIsHabit)).ToArray();

        // Offsets, impedances and trends carry their electrode's name, but not its rate or unit.
        var candidates = channels.Where((_, index) => doubts[index] is null).ToList();
        var anyFast = candidates.Any(channel => channel.RateHz >= LeastRateHz);
        var anyVoltage = candidates.Any(channel => channel.Microvolts is not null);
        foreach (var (index, channel) in channels.Index())
        {
            doubts[index] ??=
                anyFast && channel.RateHz < LeastRateHz ? "too slowly sampled for EEG"
                : anyVoltage && OtherQuantity().IsMatch(channel.Unit) ? "no voltages"
                : channel.IsMarkedBad ? MarkedBad
                : null;
        }

        return doubts;
    }

    private static string? ByLabel(Channel channel, bool isBanked, bool prefixIsHabit)
    {
        var label = channel.Label;
        if (channel.StatedType is not (null or Channel.EegType))
        {
            return $"of the type {channel.StatedType}";
        }

        // Before the stated type, since converters call every channel EEG.
        if (ChannelName.IsOtherKind(label))
        {
            return "other kinds of signal";
        }

        if (channel.StatedType is not null || isBanked || ChannelName.IsSite(label))
        {
            return null;
        }

        return ChannelName.Parse(label) is not null ? "reference electrodes"
            : !ChannelName.IsEeg(label) ? "not labelled as EEG"
            : prefixIsHabit && ChannelName.HasPrefix(label) ? "spare inputs, which name no electrode"
            : null;
    }

    [GeneratedRegex("%|ohm|Ω|bpm|°|deg|hg|h2o|bool|^hz$|^db$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherQuantity();
}
