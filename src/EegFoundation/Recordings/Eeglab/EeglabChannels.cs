using System.Text.RegularExpressions;
using EegFoundation.Recordings.Eeglab.Mat;
using static System.FormattableString;

namespace EegFoundation.Recordings.Eeglab;

/// <summary>A set's channels, from <c>chanlocs</c> and <c>ref</c>. EEGLAB always works in microvolts.</summary>
internal static partial class EeglabChannels
{
    public static List<Channel> Describe(MatStruct eeg, int count, double rateHz, long samples, List<string> warnings)
    {
        var locations = eeg["chanlocs"] as MatStruct ?? new MatStruct([]);
        if (locations.Count > 0 && locations.Count != count)
        {
            warnings.Add($"chanlocs describes {locations.Count} channels, but there are {count}, so it is not used.");
            locations = new MatStruct([]);
        }

        var labels = Enumerable.Range(0, count).Select(index => EeglabEvents.TextOf(locations["labels", index])).ToList();
        var unnamed = labels.Count(string.IsNullOrEmpty);
        if (unnamed > 0)
        {
            warnings.Add($"{unnamed} channel(s) have no label, and are numbered from 'EEG 000'.");
        }

        var common = ReferenceIn(eeg["ref"]);
        Channel Described(string? stated, int index)
        {
            var label = string.IsNullOrEmpty(stated) ? Invariant($"EEG {index:000}") : stated;
            var type = TypeIn(locations["type", index]);
            var isEeg = type is null or Channel.EegType && !ChannelName.IsOtherKind(label);
            return new Channel(label, rateHz, "µV", samples)
            {
                StatedType = type,
                Reference = (isEeg ? common : null) ?? ReferenceIn(locations["ref", index]),
            };
        }
        return [.. labels.Select(Described)];
    }

    // The type is free text, such as a number, a region or a kind of electrode. Only a kind of signal may rule a channel out.
    private static string? TypeIn(MatValue value)
    {
        var type = value is MatText stated ? stated.Text.ToUpperInvariant() : "";
        if (type is Channel.EegType or "SCALP")
        {
            return Channel.EegType;
        }
        return ChannelName.IsOtherKind(type) || OtherType().IsMatch(type) ? type : null;
    }

    // A number is left alone: it counts the channels as they were before the reference was taken out.
    private static string? ReferenceIn(MatValue value)
    {
        var text = value is MatText stated && !IsPlaceholder(stated.Text) ? stated.Text : "";
        var words = text.Split([' ', ','], StringSplitOptions.RemoveEmptyEntries);
        var areElectrodes = words.All(word => ChannelName.Parse(word) is not null);
        return text.StartsWith("averef", StringComparison.OrdinalIgnoreCase) ? ChannelName.AsReference("average")
            : ChannelName.AsReference(areElectrodes ? string.Join('+', words) : text);
    }

    private static bool IsPlaceholder(string text) => text.ToUpperInvariant() is "UNKNOWN" or "N/A" or "NA" or "NONE";

    // Kinds that a label alone does not tell, since their channels may be named like electrodes on the scalp.
    [GeneratedRegex(
        "MEG|NIRS|[SI]EEG|ECOG|INTRA|DEPTH|EXG|GAZE|PUPIL|AUDIO|OTHER|BAD"
            + "|^(?:GRID|STRIP|MAG|GRAD|DBS|LFP|CSD|ICA?|HB[OR]|FID|EXT|PNS|BIO|TEMP|PPG|ADC|DAC)$")]
    private static partial Regex OtherType();
}
