using System.Text.RegularExpressions;
using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

/// <summary>
/// CHB-MIT gives a recording without seizures no label file. A file can also be missing from a download, so only the case's
/// summary shows that there are none.
/// </summary>
internal static partial class SeizureSummary
{
    private const int MostBytes = 1 << 20;

    /// <summary>The summary beside the recording, if it counts no seizure in it.</summary>
    public static string? Clearing(string recording)
    {
        if (CaseOf(recording) is not { } name || SiblingFile.Find(recording, $"{name}-summary.txt") is not { } summary)
        {
            return null;
        }

        var counts = RecordingFormats
            .Guarded(summary, () => Entry().Matches(TextFile.Read(summary, MostBytes)))
            .Where(entry => entry.Groups["file"].Value == Path.GetFileName(recording))
            .Select(entry => entry.Groups["seizures"].Value);
        return counts.Distinct().ToList() is ["0"] ? summary : null;
    }

    public static void WarnOfUnknown(string folder, List<RecordingSource> sources, Action<string> warn)
    {
        var unknown = sources.FindAll(source => source is { LabelPaths: [], ClearedBy: null } && CaseOf(source.Path) is not null);
        if (unknown is [var first, ..])
        {
            warn(
                $"{folder}: {unknown.Count} recording(s), such as {Path.GetFileName(first.Path)}, have no .seizures file, and no "
                    + $"summary such as {CaseOf(first.Path)}-summary.txt says that they have none, so they are unlabelled.");
        }
    }

    private static string? CaseOf(string recording) =>
        RecordingName().Match(Path.GetFileName(recording)) is { Success: true } name ? name.Groups[1].Value : null;

    [GeneratedRegex(@"^(chb[0-9]{2})[a-z]?_[0-9]{2}\+?\.edf$")]
    private static partial Regex RecordingName();

    [GeneratedRegex(
        @"File Name: *(?<file>\S+)\s+(?:File (?:Start|End) Time:.*\s+)*Number of Seizures in File: *(?<seizures>[0-9]+)")]
    private static partial Regex Entry();
}
