using EegFoundation.Datasets;

namespace EegFoundation.Evaluation.Predicting;

/// <summary>What a classifier learned from, which need not be what its encoder was pretrained on.</summary>
/// <param name="Data">How the labelled files were read.</param>
/// <param name="Channels">The sets of channels of the training recordings, less those that are part of another.</param>
/// <param name="MissingClasses">The classes of which it saw no window.</param>
/// <param name="Subjects">Those whose labels trained it or chose its settings.</param>
/// <param name="SignalHashes">The hashes of the samples and files of their recordings.</param>
internal sealed record TrainingRecord(
    DataOptions Data,
    IReadOnlyList<IReadOnlyList<string>> Channels,
    IReadOnlyList<string> MissingClasses,
    IReadOnlyList<string> Subjects,
    IReadOnlyList<string> SignalHashes)
{
    public static TrainingRecord Of(LabelledData data, SubjectSplit split)
    {
        var places = data.ScoredOf(split.Train);
        var recordings = places.Select(data.RecordingAt).DistinctBy(recording => recording.Id);
        var sets = new List<IReadOnlyList<string>>();
        foreach (var recording in recordings.OrderByDescending(recording => recording.Entry.Channels.Count))
        {
            if (sets.All(set => recording.ChannelNames.Except(set).Any()))
            {
                sets.Add([.. recording.ChannelNames]);
            }
        }

        string[] subjects = [.. split.Train, .. split.Validation];
        return new TrainingRecord(
            data.Store.Data,
            sets,
            data.ClassesMissingFrom(places),
            subjects,
            [.. data.Store.Of(subjects).SelectMany(recording => recording.Entry.Hashes())]);
    }
}
