using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

/// <summary>Pairs recordings with hypnograms by name: in the same folder if it has one, else anywhere among the files.</summary>
internal sealed class HypnogramPairing(IReadOnlyList<string> files)
{
    private readonly ILookup<string, string> byNight =
        files.ToLookup(Night, StringComparer.OrdinalIgnoreCase);

    public IReadOnlyList<string> LabelsOf(string recording)
    {
        var hypnograms = Closest(recording).Where(hypnogram => Closest(hypnogram).Contains(recording)).ToList();
        var recordings = hypnograms.SelectMany(Closest).Distinct().ToList();
        return hypnograms.Count <= 1 && recordings.Count <= 1 ? hypnograms : throw new EegFoundationException(
            $"{string.Join(", ", recordings)}: the pairing with {string.Join(", ", hypnograms)} is ambiguous; "
            + "keep one hypnogram for each recording, beside it and with the same name.");
    }

    private static string Night(string path) => RecordingNames.SleepEdfNight(path) ?? RecordingNames.Stem(path);

    /// <summary>The files of the other kind that match best: the same folder counts first, then the very same stem.</summary>
    private IEnumerable<string> Closest(string path) => byNight[Night(path)]
        .Where(other => RecordingNames.IsHypnogram(other) != RecordingNames.IsHypnogram(path))
        .GroupBy(other => (
            SameFolder: Path.GetDirectoryName(other) == Path.GetDirectoryName(path),
            SameStem: RecordingNames.Stem(other) == RecordingNames.Stem(path)))
        .MaxBy(group => group.Key)?.AsEnumerable() ?? [];
}
