using EegFoundation.Datasets;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>The labels to fit on and those held out from them, as places in the labelled data.</summary>
internal sealed record TrainingFold(int[] Fit, int[] Held);

/// <summary>
/// Divides a trial's training labels where it has no validation subjects. Nothing is drawn, so a method and its baselines get the
/// same folds.
/// </summary>
internal sealed class TrainingFolds(LabelledData data, int[] train)
{
    private const int TuningFolds = 4;
    private const int StoppingFolds = 5;

    // κ on fewer is so coarse that it would stop training at random.
    private const int FewestToStopOn = 10;

    /// <summary>Folds to choose a penalty on. One that leaves a single class to fit on cannot tell penalties apart.</summary>
    public List<TrainingFold> ForTuning() => Divide(TuningFolds, fewestSubjects: 2).FindAll(fold => ClassesIn(fold.Fit) > 1);

    /// <summary>
    /// About a fifth to stop early on: of those that take no class away from training, the one with the most classes. Null if the
    /// labels cannot spare any.
    /// </summary>
    public TrainingFold? ForEarlyStopping() =>
        Divide(StoppingFolds, fewestSubjects: StoppingFolds)
            .Where(fold => fold.Held.Length >= FewestToStopOn && ClassesIn(fold.Held) > 1)
            .Where(fold => ClassesIn(fold.Fit) == ClassesIn(train))
            .MaxBy(fold => ClassesIn(fold.Held));

    private List<TrainingFold> Divide(int count, int fewestSubjects)
    {
        var subjects = Groups(place => data.RecordingAt(place).Subject);
        var parts =
            subjects.Count >= fewestSubjects ? Deal(subjects, count)
            : data.Labels.Kind == LabelKind.Recordings ? Deal(Groups(place => data.RecordingAt(place).Id), count)
            : BlocksOfTime(count);
        return [.. parts.Select(held => new TrainingFold([.. train.Except(held)], [.. held.Order()]))];
    }

    // In order of their commonest class or mean number, so that groups with one class each are spread over the folds.
    private IEnumerable<int[]> Deal(List<int[]> groups, int count) =>
        Gather([.. groups.OrderBy(CommonestClass).ThenBy(MeanValue)], foldOf: index => index % count);

    // Neighbouring windows are alike, so they stay together, as do the channels of one moment.
    private IEnumerable<int[]> BlocksOfTime(int count)
    {
        var moments = new List<int[]>();
        foreach (var recording in Groups(place => data.RecordingAt(place).Id))
        {
            var byOnset = recording.GroupBy(place => data.Windows[place].Window.OnsetS).OrderBy(moment => moment.Key);
            moments.AddRange(byOnset.Select(moment => moment.ToArray()));
        }

        return Gather(moments, foldOf: index => index * count / moments.Count);
    }

    private static IEnumerable<int[]> Gather(List<int[]> groups, Func<int, int> foldOf) =>
        groups.Index().GroupBy(group => foldOf(group.Index), (_, fold) => fold.SelectMany(group => group.Item).ToArray());

    private List<int[]> Groups(Func<int, string> nameOf) => [.. train.GroupBy(nameOf, (_, places) => places.ToArray())];

    private int CommonestClass(int[] places) =>
        places.CountBy(place => data.Windows[place].Label).MaxBy(label => label.Value).Key;

    private double MeanValue(int[] places) => places.Average(place => data.Windows[place].Value);

    // Of numbers, it only matters whether they vary.
    private int ClassesIn(int[] places) =>
        data.Labels.Numeric
            ? places.DistinctBy(place => data.Windows[place].Value).Take(2).Count()
            : places.DistinctBy(place => data.Windows[place].Label).Count();
}
