using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

/// <summary>The tables beside a recording in the Brain Imaging Data Structure.</summary>
internal static class Bids
{
    public static bool IsRecording(string path) =>
        Path.GetFileNameWithoutExtension(path) is var name
        && name.StartsWith("sub-", StringComparison.Ordinal)
        && name.EndsWith("_eeg", StringComparison.Ordinal);

    public static bool IsRoot(string folder) => File.Exists(Path.Combine(folder, "dataset_description.json"));

    /// <summary>
    /// The nearest <c>*_SUFFIX.tsv</c>, in its folder or one above, whose name has no entity that the recording's lacks.
    /// </summary>
    public static string? Sidecar(string recording, string suffix)
    {
        static string[] Entities(string path) => Path.GetFileNameWithoutExtension(path).Split('_')[..^1];
        var folder = IsRecording(recording) ? new FileInfo(recording).Directory : null;

        // At most the folders of the modality, the session, the subject and the data set.
        for (var level = 0; folder is not null && level < 4; level++, folder = IsRoot(folder.FullName) ? null : folder.Parent)
        {
            if (Directory
                    .GetFiles(folder.FullName, $"*_{suffix}.tsv", new EnumerationOptions())
                    .Where(file => !Entities(file).Except(Entities(recording)).Any())
                    .MaxBy(file => Entities(file).Length) is
                { } found)
            {
                return found;
            }
        }
        return null;
    }

    /// <summary>Whether <c>channels.tsv</c> calls a label good EEG; null without that file.</summary>
    public static Func<string, bool>? EegChannels(string recording, Action<string> warn)
    {
        if (Sidecar(recording, "channels") is not { } path)
        {
            return null;
        }
        var table = TextTable.Parse(path, TextFile.Read(path), cells => cells.Count(cell => cell is "name" or "type"));
        string Cell(TextRow row, string column) => row[Array.IndexOf(table.Header?.Cells ?? [], column)];
        var eeg = table
            .Rows.Where(row => TextFile.Fold(Cell(row, "type")) == "eeg")
            .ToLookup(row => TextFile.Fold(Cell(row, "status")) == "bad", row => Cell(row, "name"));
        if (eeg[true].Any())
        {
            warn($"{path}: marks {string.Join(", ", eeg[true])} as bad; they are left out, unless data.channels names them.");
        }
        var listed = table.Rows.Select(row => Cell(row, "name")).ToHashSet();
        return label => listed.Contains(label) ? eeg[false].Contains(label) : ChannelName.IsEeg(label);
    }
}
