namespace EegFoundation.Recordings;

/// <summary>A file's channel that is not used, and why, in words that follow "left out as".</summary>
internal sealed record LeftOutChannel(string Label, string Reason)
{
    private const int MostLabels = 12;

    /// <summary>One line for each reason, with its channels.</summary>
    public static IEnumerable<string> ByReason(IEnumerable<LeftOutChannel> channels)
    {
        foreach (var group in channels.Distinct().GroupBy(channel => channel.Reason, channel => channel.Label))
        {
            var others = group.Count() > MostLabels ? $" and {group.Count() - MostLabels} more" : "";
            yield return $"left out as {group.Key}: {string.Join(", ", group.Take(MostLabels))}{others}";
        }
    }
}
