using EegFoundation.Recordings;
using EegFoundation.Recordings.Wfdb;

namespace EegFoundation.Datasets.Discovery;

/// <summary>Knows the files that PhysioNet publishes beside a record and that add nothing to its signals and labels.</summary>
internal static class WfdbExtras
{
    // PhysioNet 2018's arousals as one number a sample, a viewer's settings, and earlier versions of files.
    private static readonly string[] Endings = ["-arousal.mat", ".xws", ".hea-", ".st-", ".ecg-", ".atr-"];

    public static bool Includes(string path) =>
        Endings.Any(ending =>
            path.EndsWith(ending, StringComparison.Ordinal) && File.Exists(path[..^ending.Length] + WfdbHeader.Extension))
        || (RecordingFormats.LabelReaderOf(path) is MitAnnotationFormat && !MitAnnotationFormat.HoldsLabels(path));
}
