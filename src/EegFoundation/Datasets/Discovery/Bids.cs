namespace EegFoundation.Datasets.Discovery;

/// <summary>The tables beside a recording in the Brain Imaging Data Structure.</summary>
internal static class Bids
{
    public static bool IsRecording(string path) => Modality(path) == "eeg";

    /// <summary>The kind of electrical recording that a file's name states: eeg, ieeg, emg or meg; otherwise null.</summary>
    public static string? Modality(string path)
    {
        var unpacked = path.EndsWith(".fif.gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
        var parts = Path.GetFileNameWithoutExtension(unpacked).Split('_');
        var namesSubject = parts[0].StartsWith("sub-", StringComparison.Ordinal);
        return namesSubject && parts[^1] is "eeg" or "ieeg" or "emg" or "meg" ? parts[^1] : null;
    }

    public static bool IsRoot(string folder) => File.Exists(Path.Combine(folder, "dataset_description.json"));

    /// <summary>
    /// The nearest <c>*_SUFFIX.tsv</c>, in its folder or one above, whose name has no entity that the recording's lacks.
    /// </summary>
    public static string? Sidecar(string recording, string suffix)
    {
        static string[] Entities(string path) => Path.GetFileNameWithoutExtension(path).Split('_')[..^1];
        var folder = Modality(recording) is not null ? new FileInfo(recording).Directory : null;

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
}
