using System.Text.RegularExpressions;

namespace EegFoundation.Recordings;

/// <summary>Tells a recording's scalp EEG from its other inputs, by their labels taken together, their rates and units.</summary>
internal static partial class EegChannels
{
    public const string MarkedBad = "marked as bad";

    public const string MayBeElectrodes = "not known as EEG, though they may be electrodes";

    private const string NotLabelled = "not labelled as EEG";
    private const double LeastRateHz = 30;

    // Amplifiers have spare inputs by the eight; a longer numbered series is more likely a cap.
    private const int MostSpareInputs = 8;

    /// <summary>For each channel, null if it is scalp EEG, and otherwise what it is.</summary>
    public static string?[] Doubts(IReadOnlyList<Channel> channels)
    {
        var banked = ChannelBanks.Find(channels.Select(channel => channel.Label));

        // Some amplifiers put "EEG" before every input. Where the electrodes are named after it, it says nothing by itself.
        var electrodes = channels.Where((channel, index) => banked[index] || ChannelName.IsSite(channel.Label)).ToList();
        var prefixIsHabit = electrodes.Any(channel => ChannelName.HasPrefix(channel.Label));

        // Converters call every channel EEG. Where they call an EOG or ECG so, the type says nothing by itself either.
        var typeIsHabit = electrodes.Count > 0
            && channels.Any(channel => channel.StatedType == Channel.EegType && ChannelName.IsOtherKind(channel.Label));
        var series = channels.ToLookup(channel => Digits().Replace(channel.Label, "#"));
        string? Doubt(Channel channel, int index)
        {
            var isInSeries = series[Digits().Replace(channel.Label, "#")].Count() > MostSpareInputs;
            var isStated = channel.StatedType is not null && (!typeIsHabit || isInSeries);
            var doubt = ByLabel(channel, isStated || banked[index], prefixIsHabit);
            var mayBeElectrode = channel.Microvolts is not null && (isInSeries || MentionsSite(channel.Label));
            return doubt == NotLabelled && mayBeElectrode ? MayBeElectrodes : doubt;
        }

        var doubts = channels.Select(Doubt).ToArray();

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

    private static bool MentionsSite(string label) => Words().Matches(label).Any(word => ChannelName.IsScalp(word.Value));

    private static string? ByLabel(Channel channel, bool isElectrode, bool prefixIsHabit)
    {
        var label = channel.Label;
        if (channel.StatedType is not (null or Channel.EegType))
        {
            return $"of the type {channel.StatedType}";
        }

        if (ChannelName.IsOtherKind(label))
        {
            return "other kinds of signal";
        }

        if (isElectrode || ChannelName.IsSite(label))
        {
            return null;
        }

        return ChannelName.Parse(label) is not null ? "reference electrodes"
            : !ChannelName.IsEeg(label) ? NotLabelled
            : prefixIsHabit && ChannelName.HasPrefix(label) ? "spare inputs, which name no electrode"
            : null;
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    [GeneratedRegex("[A-Za-z0-9]+")]
    private static partial Regex Words();

    [GeneratedRegex("%|ohm|Ω|bpm|°|deg|hg|h2o|bool|^hz$|^db$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OtherQuantity();
}
