namespace EegFoundation.Recordings.Labels;

/// <summary>
/// Knows the tables of events, such as arousals or spindles, whose column of stages only says in which stage each one lies.
/// Read as a scoring, they would put epochs at the events' onsets.
/// </summary>
internal static class StagedEvents
{
    private const double LongestUsualEventS = 60;

    // Epochs of 20 s and of 30 s are both made of these.
    private const double EpochStepS = 10;

    /// <summary>Whether the rows are short, of uneven lengths and far apart, as no scoring's are.</summary>
    public static bool AreScattered(double[] onsets, double[]? lengths, double epochS)
    {
        bool IsEventLike(double lengthS) =>
            lengthS < LongestUsualEventS
            && !StageNotes.IsMultiple(lengthS, epochS)
            && !StageNotes.IsMultiple(lengthS, EpochStepS);
        if (lengths is null || AreEven(lengths) || 2 * lengths.Count(IsEventLike) <= lengths.Length)
        {
            return false;
        }

        var spanS = onsets.Zip(lengths, (onsetS, lengthS) => onsetS + lengthS).Max() - onsets.Min();
        return 2 * lengths.Sum() < spanS;
    }

    /// <summary>Whether every row names its event, and the epochs are events among the others, as in RemLogic's lists.</summary>
    public static bool IncludeEpochs(List<string> events, double[]? lengths) =>
        !AreEven(lengths ?? [])
        && !events.Exists(LabelTable.IsMissing)
        && StageNotes.Names(events).Count > 1
        && events.Exists(text => SleepStages.Parse(text, amongStages: true) is null);

    /// <summary>Whether every row names an event that is no stage, at times on no grid, with room between them.</summary>
    public static bool LieOffGrid(List<string> events, double[] onsets, double[]? lengths)
    {
        var steps = onsets.Zip(onsets.Skip(1), (onsetS, nextS) => nextS - onsetS).ToArray();
        return !AreEven(steps)
            && 2 * steps.Count(stepS => !StageNotes.IsMultiple(stepS, 1)) > steps.Length
            && 2 * (lengths?.Sum() ?? 0) < onsets.Max() - onsets.Min()
            && !events.Exists(text => LabelTable.IsMissing(text) || SleepStages.Parse(text) is not null);
    }

    private static bool AreEven(double[] lengths) => lengths.DistinctBy(lengthS => Math.Round(lengthS, 2)).Count() < 2;
}
