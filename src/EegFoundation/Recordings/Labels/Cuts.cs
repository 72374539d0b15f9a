using static System.FormattableString;

namespace EegFoundation.Recordings.Labels;

/// <summary>What an editor cut out of a recording. A label file beside it may have been made before that, or after.</summary>
/// <param name="LeadingS">The seconds cut before its first sample, which are no gap.</param>
/// <param name="TotalS">The seconds cut anywhere.</param>
internal sealed record Cuts(double LeadingS, double TotalS)
{
    /// <summary>
    /// Whether the labels count only the samples that are left, as EEGLAB and MNE do. They do unless they outlast those. The file
    /// cannot prove it, so either reading is said.
    /// </summary>
    public bool CameBefore(LabelFile labels, Recording recording, Action<string> warn)
    {
        var storedS = recording.Segments.Sum(segment => segment.DurationS);
        var outlasts = labels.Annotations.Any(note =>
            note.OnsetS >= storedS || note.OnsetS + note.DurationS > storedS + (TotalS / 2));
        var reading = outlasts
            ? "pass the samples that are left, so they are taken to count from before the cuts"
            : "are taken to count only the samples that are left; check that it was made after the cuts";
        warn(Invariant($"{labels.Path}: {TotalS:0.###} s were cut out of {recording.Path}. Its times {reading}."));
        return !outlasts;
    }
}
