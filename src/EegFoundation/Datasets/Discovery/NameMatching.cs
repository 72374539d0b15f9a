namespace EegFoundation.Datasets.Discovery;

/// <summary>How surely a label file's name points to a recording.</summary>
internal enum NameFit
{
    /// <summary>The same stem, less the usual words.</summary>
    Stem,

    /// <summary>The name says only what the file holds, and its folder says whose it is.</summary>
    Folder,

    /// <summary>The recording's stem, and then words that are not known.</summary>
    Start,
}

/// <summary>Finds the recordings that a label file's name points to. More than one is a tie.</summary>
internal sealed class NameMatching
{
    private readonly string root;
    private readonly ILookup<string, FoundFile> byKey;
    private readonly ILookup<string, FoundFile> byHome;
    private readonly ILookup<(string Key, string? Folder), FoundFile> byKeyAndFolder;
    private readonly HashSet<string> labelStems;

    // Starts of recordings' keys: where p1_a is a recording, p1_b may be another that is missing.
    private readonly HashSet<string> continued;

    public NameMatching(string root, IReadOnlyList<FoundFile> files)
    {
        this.root = root;

        // A recording that cannot be read still keeps its labels from going to a namesake.
        var recordings = files.Where(file => file.Role is FileRole.Recording or FileRole.ForeignRecording).ToList();
        byKey = recordings.ToLookup(file => NameParts.Key(Name(file.Path)));
        byKeyAndFolder = recordings.ToLookup(file => (NameParts.Key(Name(file.Path)), Path.GetDirectoryName(file.Path)));
        byHome = recordings.ToLookup(file => Home(file.Path));
        continued = [.. byKey.SelectMany(group => Starts(group.Key))];
        labelStems = [.. files.Where(file => file.Role == FileRole.MaybeLabels).Select(file => LabelKey(file.Path))];
    }

    public (List<FoundFile> Recordings, NameFit Fit) Match(string file)
    {
        if (NameParts.IsRoleOnly(RecordingNames.Stem(file)))
        {
            var beside = byHome[Home(file)].ToList();
            return (beside.Count > 0 ? Beside(file, beside) : Closest(file, LabelKey(file)), NameFit.Folder);
        }

        foreach (var key in new[] { NameParts.Key(RecordingNames.Stem(file)), LabelKey(file) })
        {
            if (Closest(file, key) is { Count: > 0 } same)
            {
                return (same, NameFit.Stem);
            }
        }
        return MatchStart(file);
    }

    private (List<FoundFile>, NameFit) MatchStart(string file)
    {
        var key = LabelKey(file);
        if (Starts(key).LastOrDefault(byKey.Contains) is not { } start || continued.Contains(start))
        {
            return ([], NameFit.Start);
        }

        var (ending, recordings) = (key[(start.Length + 1)..], Closest(file, start));
        if (ending is [>= '1' and <= '9'] && labelStems.Contains($"{start}_1"))
        {
            // Scorers who are numbered from 1, as in ISRUC.
            return (recordings.FindAll(recording => Home(recording.Path) == Home(file)), NameFit.Stem);
        }

        // In BIDS, every further part of a name makes it another recording's.
        var isOwn = !NameParts.MayBeOccasion(ending) && !recordings.Any(recording => Bids.IsRecording(recording.Path));
        return (isOwn ? recordings : [], NameFit.Start);
    }

    // Such a file fits every recording of its folder alike, unless they are one recording in several formats.
    private static List<FoundFile> Beside(string file, List<FoundFile> recordings)
    {
        var near = recordings.FindAll(other => Path.GetDirectoryName(other.Path) == Path.GetDirectoryName(file));
        var fitting = near.Count > 0 ? near : recordings;
        var readable = fitting.FindAll(other => other.Role == FileRole.Recording);
        var areOne = fitting.DistinctBy(other => RecordingNames.Stem(other.Path)).Count() == 1;
        return readable.Count > 0 && areOne ? readable : fitting;
    }

    // The recordings whose path starts most like the label file's; of those, the ones with the very same stem.
    private List<FoundFile> Closest(string file, string key)
    {
        var (folder, folders, person) = (Path.GetDirectoryName(file), NameParts.Folders(root, file), PersonOf(file));

        // Looking beside the file first keeps this quick where thousands of folders use the same names.
        var namesakes = byKeyAndFolder.Contains((key, folder)) ? byKeyAndFolder[(key, folder)] : byKey[key];
        return namesakes
                .Where(recording => person is null || (PersonOf(recording.Path) ?? person) == person)
                .GroupBy(recording =>
                {
                    var own = NameParts.Folders(root, recording.Path);
                    return (
                        Shared: own.Zip(folders).TakeWhile(pair => pair.First == pair.Second).Count(),
                        SameParent: own.LastOrDefault() == folders.LastOrDefault(),
                        SameStem: RecordingNames.Stem(recording.Path) == RecordingNames.Stem(file),
                        Readable: recording.Role == FileRole.Recording);
                })
                .MaxBy(group => group.Key)
                ?.ToList()
            ?? [];
    }

    private string? PersonOf(string path)
    {
        var folder = NameParts.Folders(root, path).LastOrDefault(NameParts.IsPerson);
        var number = string.Concat((folder ?? "").Where(char.IsDigit)).TrimStart('0');
        return number.Length > 0 ? number : folder;
    }

    private string LabelKey(string file) => NameParts.Key(NameParts.WithoutLabelWords(Name(file)));

    // A name such as psg is completed by its folders, up to the one that says whose it is.
    private string Name(string path)
    {
        var stem = RecordingNames.Stem(path);
        if (!NameParts.IsRoleOnly(stem))
        {
            return stem;
        }
        var folders = NameParts.Folders(root, path).Where(folder => !NameParts.IsRoleOnly(folder)).ToArray();
        var owner = Math.Max(0, Array.FindLastIndex(folders, folder => !NameParts.IsOccasionOnly(folder)));
        return folders.Length > 0 ? string.Join('_', folders[owner..]) : stem;
    }

    // The folder, less those such as eeg and scoring, which only sort one person's files.
    private string Home(string path) =>
        string.Join('/', NameParts.Folders(root, path).Where(folder => !NameParts.IsRoleOnly(folder)));

    private static IEnumerable<string> Starts(string key) =>
        Enumerable.Range(0, key.Length).Where(place => key[place] == '_').Select(place => key[..place]);
}
