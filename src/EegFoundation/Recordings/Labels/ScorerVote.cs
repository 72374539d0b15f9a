using EegFoundation.Runtime;

namespace EegFoundation.Recordings.Labels;

internal static class ScorerVote
{
    /// <summary>
    /// On the first scorer's grid, the stage that most scorers give. A tie goes to the earliest scorer among those tied, and a
    /// scorer who leaves an epoch unscored has no vote.
    /// </summary>
    public static IReadOnlyList<Annotation> Merge(IReadOnlyList<LabelFile> scorers, Action<string> warn)
    {
        var nights = scorers.Select(scorer => scorer.Grid()!).ToList();
        var epochS = nights[0].EpochS;
        var onsetS = nights[0].OnsetS - (Math.Round((nights[0].OnsetS - nights.Min(night => night.OnsetS)) / epochS) * epochS);
        var count = Math.Round((nights.Max(night => night.EndS) - onsetS) / epochS);
        if (count > StageGrid.MaxEpochs)
        {
            throw new EegFoundationException(
                $"{scorers[0].Path}: lies too far in time from the other label files of its recording to be the same night.");
        }

        var votes = Enumerable
            .Range(0, (int)count)
            .Select(epoch => onsetS + ((epoch + 0.5) * epochS))
            .Select(middleS => nights.Select(night => night.At(middleS)).OfType<string>().GroupBy(stage => stage).ToList())
            .ToList();
        var disputed = votes.Count(stages => stages.Count > 1);
        if (disputed > 0)
        {
            warn(
                $"{scorers[0].Path}: merged by majority with {scorers.Count - 1} "
                    + $"other label file(s); they disagree on {disputed} of {count} epochs.");
        }
        var winners = votes.ConvertAll(stages => stages.MaxBy(stage => stage.Count())?.Key);
        return new StageGrid(winners, epochS, onsetS).ToAnnotations();
    }
}
