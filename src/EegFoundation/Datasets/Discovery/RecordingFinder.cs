using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

internal static class RecordingFinder
{
    /// <summary>The recordings in a folder and its subfolders, or the one file named, each with its label files.</summary>
    public static IReadOnlyList<RecordingSource> Find(string data, Action<string> warn)
    {
        try
        {
            return File.Exists(data) ? [FindFile(data)]
                : Directory.Exists(data) ? FindInFolder(data, warn)
                : throw new EegFoundationException($"{data}: no such folder or file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EegFoundationException($"{data}: cannot be searched: {error.Message}", error);
        }
    }

    private static RecordingSource FindFile(string file)
    {
        if (RecordingNames.IsHypnogram(file))
        {
            throw new EegFoundationException($"{file}: is a hypnogram; give the recording that it belongs to, or their folder.");
        }

        var path = Path.GetFullPath(file);
        var neighbours = Files(new FileInfo(path).Directory!).Union([path]).ToList();
        var labels = new HypnogramPairing(neighbours).LabelsOf(path);
        return new(RecordingNames.Stem(path), RecordingNames.Subject(path), path, labels);
    }

    private static List<RecordingSource> FindInFolder(string folder, Action<string> warn)
    {
        var files = Walk(new DirectoryInfo(folder), []).Order(StringComparer.Ordinal).ToList();
        var recordings = files.Where(path => !RecordingNames.IsHypnogram(path)).ToList();
        if (recordings.Count == 0)
        {
            throw new EegFoundationException($"{folder}: no recordings (*.edf) in this folder or its subfolders"
                + (files.Count > 0 ? ", only hypnograms." : "."));
        }

        var (pairing, ids) = (new HypnogramPairing(files), Ids(folder, recordings, warn));
        var sources = recordings
            .Zip(ids, (path, id) => new RecordingSource(id, RecordingNames.Subject(path), path, pairing.LabelsOf(path)))
            .ToList();
        foreach (var unpaired in files.Except(recordings).Except(sources.SelectMany(source => source.LabelPaths)))
        {
            warn($"{unpaired}: no recording pairs with this hypnogram, so it is not used.");
        }

        return sources;
    }

    /// <summary>Stems; where several recordings share one, their folders are put before it.</summary>
    private static List<string> Ids(string folder, List<string> recordings, Action<string> warn)
    {
        var byStem = recordings.ToLookup(RecordingNames.Stem, StringComparer.OrdinalIgnoreCase);
        foreach (var shared in byStem.Where(group => group.Count() > 1))
        {
            warn($"{folder}: {shared.Count()} recordings are named '{shared.Key}' and count as one subject; "
                + "rename them if they come from different people.");
        }

        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return recordings.ConvertAll(path =>
        {
            var stem = RecordingNames.Stem(path);
            var parent = byStem[stem].Count() > 1 ? Path.GetDirectoryName(Path.GetRelativePath(folder, path)) : null;
            var name = Path.Join(parent, stem).Replace(Path.DirectorySeparatorChar, '_');
            var id = name;
            for (var copy = 2; !taken.Add(id); copy++)
            {
                id = $"{name}_{copy}";
            }

            return id;
        });
    }

    private static IEnumerable<string> Walk(DirectoryInfo folder, HashSet<string> visited)
    {
        // Links are followed, but each folder only once, so that a loop ends and no recording is listed twice.
        if (File.Exists(Path.Combine(folder.FullName, "store.json")) || !visited.Add(RealPath(folder)))
        {
            return [];
        }

        var children = folder.GetDirectories().Where(IsVisible).OrderBy(child => child.Name, StringComparer.Ordinal);
        return [.. Files(folder), .. children.SelectMany(child => Walk(child, visited))];
    }

    private static string RealPath(DirectoryInfo folder) =>
        folder.Parent is null ? folder.FullName
        : new DirectoryInfo(Path.Join(RealPath(folder.Parent), folder.Name)) is var own && own.LinkTarget is null ? own.FullName
        : RealPath(new DirectoryInfo(own.ResolveLinkTarget(returnFinalTarget: true)!.FullName));

    private static IEnumerable<string> Files(DirectoryInfo folder) =>
        folder.GetFiles().Where(IsVisible).Select(file => file.FullName).Where(RecordingFormats.HasKnownExtension);

    private static bool IsVisible(FileSystemInfo entry) =>
        !entry.Name.StartsWith('.') && !entry.Attributes.HasFlag(FileAttributes.Hidden);
}
