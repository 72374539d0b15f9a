namespace EegFoundation.Recordings.Gdf;

/// <summary>The data sets 2a and 2b of BCI Competition IV (Tangermann et al. 2012), which are known by their channels.</summary>
internal static class BciCompetition
{
    private const double RateHz = 250;
    private const string Unnamed = "EEG";

    // The montage of 2a as MOABB lists it, row by row from the front. Its files name five sites, and call the others EEG.
    private static readonly string[] Sites = "Fz FC3 FC1 FCz FC2 FC4 C5 C3 C1 Cz C2 C4 C6 CP3 CP1 CPz CP2 CP4 P1 Pz P2 POz"
        .Split(' ');

    private static readonly string[] Labels2a =
    [
        .. Sites.Select(site => site is "Fz" or "C3" or "Cz" or "C4" or "Pz" ? $"EEG-{site}" : Unnamed),
        "EOG-left", "EOG-central", "EOG-right",
    ];

    private static readonly string[] Labels2b = ["EEG:C3", "EEG:Cz", "EEG:C4", "EOG:ch01", "EOG:ch02", "EOG:ch03"];

    public static bool Recorded(IReadOnlyList<Channel> channels) => Match(channels, Labels2a) || Match(channels, Labels2b);

    /// <summary>The channels of 2a under their sites, if all 25 are in their places; any others as they are.</summary>
    public static IReadOnlyList<Channel> WithSites(IReadOnlyList<Channel> channels)
    {
        Channel Sited(Channel channel, int index) =>
            channel.Label == Unnamed ? channel with { Label = $"EEG-{Sites[index]}" } : channel;
        return Match(channels, Labels2a) ? [.. channels.Select(Sited)] : channels;
    }

    private static bool Match(IReadOnlyList<Channel> channels, string[] labels) =>
        channels.Select(channel => channel.Label).SequenceEqual(labels) && channels.All(channel => channel.RateHz == RateHz);
}
