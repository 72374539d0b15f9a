using System.Text.RegularExpressions;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;
using EegFoundation.Recordings.Fif;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

internal enum FileRole
{
    Recording,

    /// <summary>Text or an EDF file of annotations, which may hold labels.</summary>
    MaybeLabels,

    /// <summary>A recording in a format that has no reader.</summary>
    ForeignRecording,

    /// <summary>Data that has no reader and may be anything, such as an archive or a MATLAB file.</summary>
    ForeignData,
    Array,
    Prediction,
    BidsMetadata,
    WfdbExtra,
    Other,
}

/// <summary>A file, and what its first bytes show it to be. Its name counts only where they do not tell.</summary>
/// <param name="Path">Its full path.</param>
/// <param name="Role">What it is.</param>
/// <param name="Fault">Why it cannot be read, if that is known already.</param>
internal sealed partial record FoundFile(string Path, FileRole Role, string? Fault = null)
{
    // Stages are sometimes stored as a signal, of a sample an epoch or a second.
    private const double MostLabelRateHz = 1;

    public static FoundFile Of(string path, bool arrays)
    {
        try
        {
            return ByContent(path, arrays);
        }
        catch (EegFoundationException error)
        {
            return ByName(path, error.Message);
        }
    }

    /// <summary>The files of one search. A recording's companion is only that, even if it looks like a recording.</summary>
    public static List<FoundFile> Among(IEnumerable<string> paths, bool arrays)
    {
        var (files, companions) = (paths.Select(path => Of(path, arrays)).ToList(), new HashSet<string>());
        foreach (var file in files.Where(file => file.Role == FileRole.Recording && !companions.Contains(file.Path)))
        {
            companions.UnionWith(FileAccount.Parts(file.Path).Files.Where(part => part != file.Path));
        }
        return files.ConvertAll(file => companions.Contains(file.Path) ? new(file.Path, FileRole.Other) : file);
    }

    private static FoundFile ByContent(string path, bool arrays)
    {
        var head = RecordingFormats.Head(path);
        var mayBePrediction = System.IO.Path.GetExtension(path).ToUpperInvariant() is ".CSV" or ".EDF";
        switch (RecordingFormats.Of(path, head))
        {
            case RecordingFormats.Format.Edf when HoldsLabelsOnly(path):
                return new(path, PredictionMark.IsOn(path) ? FileRole.Prediction : FileRole.MaybeLabels);
            case RecordingFormats.Format.Other when FifFormat.OtherContent(path, head) is { } content:
                return new(path, FileRole.Other, content);
            case RecordingFormats.Format.Edf or RecordingFormats.Format.BrainVision or RecordingFormats.Format.Other:
                return new(path, FileRole.Recording);
            case RecordingFormats.Format.Npy:
                return new(path, RecordingNames.IsLabels(path) ? FileRole.Other : arrays ? FileRole.Recording : FileRole.Array);
        }

        if (WfdbExtras.Includes(path))
        {
            return new(path, FileRole.WfdbExtra);
        }
        if (RecordingFormats.LabelReaderOf(path) is not null)
        {
            return new(path, FileRole.MaybeLabels);
        }

        // Besides EDF files, .rec names the notes that lie beside one.
        if (System.IO.Path.GetExtension(path) == ".rec" && File.Exists(System.IO.Path.ChangeExtension(path, ".edf")))
        {
            return new(path, FileRole.Other);
        }
        if (RecordingFormats.HasKnownExtension(path) || Placeholder.Describe(path, head) is not null)
        {
            return ByName(path, $"{path}: {RecordingFormats.Describe(path)}.");
        }
        var role =
            ForeignFormats.RoleOf(path, head)
            ?? (
                BidsMetadata().IsMatch(System.IO.Path.GetFileName(path)) ? FileRole.BidsMetadata
                : TextFile.Decode(head).TrimEnd('\0').Contains('\0') ? FileRole.Other
                : mayBePrediction && PredictionMark.IsOn(path) ? FileRole.Prediction
                : FileRole.MaybeLabels);
        return new(path, role);
    }

    // A file that is named like a recording counts as one even if it is broken, so that it is reported.
    private static FoundFile ByName(string path, string fault)
    {
        var isRecording = RecordingFormats.HasKnownExtension(path) && !RecordingNames.IsLabels(path);
        return new(path, isRecording ? FileRole.Recording : ForeignFormats.RoleOf(path, []) ?? FileRole.MaybeLabels, fault);
    }

    private static bool HoldsLabelsOnly(string path)
    {
        if (EdfHeader.HoldsAnnotationsOnly(path))
        {
            return true;
        }
        if (!RecordingNames.IsLabels(path))
        {
            return false;
        }
        using var file = Recording.Open(path);
        return file.Channels.All(channel => channel.RateHz <= MostLabelRateHz);
    }

    [GeneratedRegex(
        """
            ^(?: (?:sub|task)-.*_(?:i?eeg|events|channels|electrodes|coordsystem|scans|sessions)\.json
               | (?:sub|task)-.*_(?:channels|electrodes|scans|sessions)\.tsv
               | participants\.(?:tsv|json) | dataset_description\.json
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex BidsMetadata();
}
