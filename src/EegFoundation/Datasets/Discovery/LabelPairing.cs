using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

/// <summary>Pairs recordings with label files by name: in the same folder if it has any, else anywhere among the files.</summary>
internal sealed class LabelPairing(IEnumerable<string> recordings, IEnumerable<string> labelFiles)
{
    private readonly ILookup<string, string> signals = recordings.ToLookup(
        RecordingNames.Night,
        StringComparer.OrdinalIgnoreCase);
    private readonly ILookup<string, string> labels = labelFiles.ToLookup(RecordingNames.Night, StringComparer.OrdinalIgnoreCase);

    /// <summary>In order of path; several are several scorers.</summary>
    public IReadOnlyList<string> LabelsOf(string recording)
    {
        var own = labels[RecordingNames.Night(recording)].Where(file => Closest(file).Contains(recording)).ToList();
        if (own.FirstOrDefault(file => Closest(file).Count > 1) is { } shared)
        {
            throw new EegFoundationException(
                $"{shared}: the pairing is ambiguous, "
                    + $"since it fits {string.Join(" and ", Closest(shared))}. "
                    + "Put each label file beside its recording, or list them in a manifest.");
        }
        return own;
    }

    // The recordings whose path starts most like the label file's; of those, the ones with the very same stem.
    private List<string> Closest(string file) =>
        signals[RecordingNames.Night(file)]
            .GroupBy(signal =>
                (
                    Shared: Folders(signal).Zip(Folders(file)).TakeWhile(pair => pair.First == pair.Second).Count(),
                    SameFolder: Path.GetDirectoryName(signal) == Path.GetDirectoryName(file),
                    SameParent: Folders(signal)[^1] == Folders(file)[^1],
                    SameStem: RecordingNames.Stem(signal) == RecordingNames.Stem(file)))
            .MaxBy(group => group.Key)
            ?.ToList()
        ?? [];

    private static string[] Folders(string path) => (Path.GetDirectoryName(path) ?? "").Split(Path.DirectorySeparatorChar);
}
