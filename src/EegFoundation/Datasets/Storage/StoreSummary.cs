using EegFoundation.Datasets.Discovery;
using EegFoundation.Datasets.Windows;
using static System.FormattableString;

namespace EegFoundation.Datasets.Storage;

internal static class StoreSummary
{
    private const int MostChannels = 12;

    public static string Write(Store store)
    {
        var (recordings, labels) = (store.Recordings, store.Labels);
        var hours =
            recordings.Sum(recording => recording.Entry.Segments.Sum(span => span.Count)) / store.Preprocessing.RateHz / 3600;
        var channels = recordings
            .SelectMany(recording => recording.ChannelNames)
            .CountBy(name => name)
            .Select(channel => channel.Value == recordings.Count ? channel.Key : $"{channel.Key} (in {channel.Value})")
            .ToList();

        var classCounts = new long[labels.OutputCount];
        var (lowest, highest) = (double.MaxValue, double.MinValue);
        long usable = 0,
            rejected = 0;
        foreach (var recording in recordings)
        {
            var grid = Labelling.Tile(recording, labels);
            (usable, rejected) = (usable + grid.Usable.Count, rejected + grid.Rejected);
            foreach (var window in Labelling.Scored(recording, labels))
            {
                classCounts[window.Label]++;
                (lowest, highest) = (Math.Min(lowest, window.Value), Math.Max(highest, window.Value));
            }
        }

        var datasets = recordings
            .CountBy(recording => recording.Entry.Dataset)
            .Select(set => $"{set.Key} ({set.Value})")
            .ToList();
        var others = channels.Count > MostChannels ? $" and {channels.Count - MostChannels} more" : "";
        var rateHz = store.Preprocessing.RateHz;
        string[] none = [];
        string[] lines =
        [
            Invariant($"{recordings.Count} recordings of {store.Subjects.Count} subjects, {hours:0.0} hours at {rateHz} Hz"),
            .. datasets.Count > 1 ? [$"data sets: {string.Join(", ", datasets)}"] : none,
            $"channels: {string.Join(", ", channels.Take(MostChannels))}{others}",
            Invariant($"windows of {labels.WindowS} s: {usable} usable, {rejected} rejected as flat or out of range"),
            classCounts.Sum() == 0
                ? "labels: none"
                : labels.Numeric ? Invariant($"labels: numbers from {lowest} to {highest} on {classCounts[0]} windows")
                : $"labels: {string.Join(", ", labels.ClassNames.Zip(classCounts, (name, count) => $"{name} {count}"))}",
            .. store.FileCounts.Count > 0 ? [$"files: listed in {Path.Combine(store.Folder, FilePlan.FileName)}"] : none,
            .. store.FileCounts.Select(line => $"  {line}"),
            .. store.LeftOut.Select(reason => $"left out: {reason}"),
        ];
        return string.Join('\n', lines);
    }
}
