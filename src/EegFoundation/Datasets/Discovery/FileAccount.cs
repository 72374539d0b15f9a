using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

/// <summary>Says of each file what it is used as, or why it is not.</summary>
internal static class FileAccount
{
    // Of a file that pairs with nothing, only the reason depends on its content, which is not worth a long read.
    private const int MostUnpairedBytes = 1 << 20;

    /// <summary>The files that the recordings are read from, by path.</summary>
    public static Dictionary<string, PlannedFile> Used(IReadOnlyList<RecordingSource> sources, IEnumerable<FoundFile> found)
    {
        var (used, sidecars) = (new Dictionary<string, PlannedFile>(), new BidsSidecars());
        var faults = found.ToDictionary(file => file.Path, file => file.Fault);
        foreach (var source in sources)
        {
            var (parts, fault) = Parts(source.Path);
            used[source.Path] = new PlannedFile(source.Path, FileUse.Recording)
            {
                Source = source,
                Detail = faults.GetValueOrDefault(source.Path) ?? fault,
            };
            foreach (var part in parts.Append(sidecars.Of(source.Path, "channels")).OfType<string>())
            {
                used.TryAdd(part, new PlannedFile(part, FileUse.Part) { Source = source });
            }
            foreach (var labels in source.LabelPaths.Append(source.ClearedBy).OfType<string>())
            {
                used.TryAdd(labels, new PlannedFile(labels, FileUse.Labels) { Source = source });
            }
        }
        return used;
    }

    public static PlannedFile LeftOut(FoundFile file, LabelFileOptions options)
    {
        var (path, isNamed) = (file.Path, RecordingNames.IsLabels(file.Path));
        return file.Role switch
        {
            FileRole.Prediction => new(path, FileUse.Prediction),
            FileRole.BidsMetadata => new(path, FileUse.BidsMetadata),
            FileRole.WfdbExtra => new(path, FileUse.WfdbExtra),
            FileRole.Array => new(path, FileUse.Array),
            FileRole.MaybeLabels when file.Fault is not null && !isNamed => new(path, FileUse.Absent) { Detail = file.Fault },
            FileRole.MaybeLabels when file.Fault is null && Manifest.BeginsLikeOne(path) => new(path, FileUse.Manifest)
            {
                Detail = $"{path}: is a manifest, but its folder was given, so its subjects, labels and splits are not used. "
                    + "To use them, give this file in place of the folder.",
            },
            FileRole.MaybeLabels when isNamed || HoldsLabels(path, options) => LabelPairing.Unpaired(path),
            _ when isNamed => new(path, FileUse.NoLabels)
            {
                Detail = $"{path}: is named like a label file, but its format cannot be read; save it as CSV, if it is one.",
            },
            FileRole.ForeignRecording or FileRole.ForeignData => new(path, FileUse.Foreign),
            _ => new(path, FileUse.Other) { Detail = file.Fault },
        };
    }

    private static bool HoldsLabels(string path, LabelFileOptions options) =>
        RecordingFormats.HasKnownExtension(path)
        || (new FileInfo(path).Length <= MostUnpairedBytes && LabelContent.Holds(path, options, out _));

    public static (List<string> Files, string? Fault) Parts(string recording)
    {
        try
        {
            return ([.. RecordingFormats.Files(recording)], null);
        }
        catch (EegFoundationException error)
        {
            return ([], error.Message);
        }
    }
}
