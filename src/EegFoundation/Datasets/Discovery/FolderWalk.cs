using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

internal static class FolderWalk
{
    /// <summary>
    /// The visible files of a folder and its subfolders, without stores, runs and the parts of BIDS that are no raw data.
    /// </summary>
    public static List<string> Files(string folder) => [.. Walk(new DirectoryInfo(folder), []).Order(StringComparer.Ordinal)];

    public static IEnumerable<string> FilesIn(DirectoryInfo folder) =>
        folder.GetFiles().Where(IsVisible).Select(file => file.FullName);

    private static IEnumerable<string> Walk(DirectoryInfo folder, HashSet<string> visited)
    {
        // Links are followed, but each folder only once, so that a loop ends and no recording is listed twice.
        var isOurs =
            Store.Exists(folder.FullName)
            || (visited.Count > 0 && File.Exists(Path.Combine(folder.FullName, FolderLock.FileName)));
        if (isOurs || !visited.Add(RealPath(folder)))
        {
            return [];
        }
        var children = folder
            .GetDirectories()
            .Where(child =>
                IsVisible(child)
                && !(child.Name is "derivatives" or "sourcedata" or "code" or "stimuli" && Bids.IsRoot(folder.FullName)))
            .OrderBy(child => child.Name, StringComparer.Ordinal);
        return [.. FilesIn(folder), .. children.SelectMany(child => Walk(child, visited))];
    }

    private static string RealPath(DirectoryInfo folder) =>
        folder.Parent is null ? folder.FullName
        : new DirectoryInfo(Path.Join(RealPath(folder.Parent), folder.Name)) is var own && own.LinkTarget is null ? own.FullName
        : RealPath(new DirectoryInfo(own.ResolveLinkTarget(returnFinalTarget: true)!.FullName));

    private static bool IsVisible(FileSystemInfo entry) =>
        !entry.Name.StartsWith('.')
        && !entry.Attributes.HasFlag(FileAttributes.Hidden)
        && !entry.Name.EndsWith(AtomicFile.PartialSuffix, StringComparison.Ordinal);
}
