using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

/// <summary>The files of a folder and its subfolders, in order of path.</summary>
internal sealed class FolderWalk
{
    private readonly HashSet<string> visited = [];

    public FolderWalk(string folder)
    {
        Walk(new DirectoryInfo(folder));
        Files.Sort(StringComparer.Ordinal);
    }

    /// <summary>Those that may be data.</summary>
    public List<string> Files { get; } = [];

    /// <summary>What is hidden, backups, stores, runs, and the parts of BIDS that are no raw data.</summary>
    public List<PlannedFile> Skipped { get; } = [];

    public static IEnumerable<string> FilesIn(string folder) =>
        new DirectoryInfo(folder)
            .GetFiles()
            .Where(file => WhySkipped(file) is null)
            .Select(file => file.FullName)
            .Order(StringComparer.Ordinal);

    private void Walk(DirectoryInfo folder)
    {
        if (WhyNotEntered(folder) is { } reason)
        {
            Skipped.Add(new PlannedFile(folder.FullName + Path.DirectorySeparatorChar, reason));
            return;
        }

        foreach (var file in folder.GetFiles())
        {
            if (WhySkipped(file) is { } use)
            {
                Skipped.Add(new PlannedFile(file.FullName, use));
            }
            else
            {
                Files.Add(file.FullName);
            }
        }
        foreach (var child in folder.GetDirectories().OrderBy(child => child.Name, StringComparer.Ordinal))
        {
            var isDerived = child.Name is "derivatives" or "sourcedata" or "code" or "stimuli" && Bids.IsRoot(folder.FullName);
            if (isDerived)
            {
                SkipNotRaw(child);
            }
            else
            {
                Walk(child);
            }
        }
    }

    private FileUse? WhyNotEntered(DirectoryInfo folder)
    {
        var isRoot = visited.Count == 0;
        if (!isRoot && WhySkipped(folder) is { } use)
        {
            return use;
        }
        if (Store.Exists(folder.FullName) || (!isRoot && File.Exists(Path.Combine(folder.FullName, FolderLock.FileName))))
        {
            return FileUse.Ours;
        }

        // Links are followed, but each folder only once, so that a loop ends and no recording is listed twice.
        return visited.Add(RealPath(folder)) ? null : FileUse.Repeated;
    }

    // No link is followed here: it could lead to raw data, or in a circle.
    private void SkipNotRaw(DirectoryInfo folder)
    {
        foreach (var entry in folder.EnumerateFileSystemInfos("*", new EnumerationOptions { AttributesToSkip = 0 }))
        {
            if (entry is DirectoryInfo { LinkTarget: null } child && WhySkipped(child) is null)
            {
                SkipNotRaw(child);
            }
            else
            {
                Skipped.Add(new PlannedFile(entry.FullName, FileUse.NotRaw));
            }
        }
    }

    private static string RealPath(DirectoryInfo folder)
    {
        if (folder.Parent is null)
        {
            return folder.FullName;
        }

        var own = new DirectoryInfo(Path.Join(RealPath(folder.Parent), folder.Name));
        return own.LinkTarget is null
            ? own.FullName
            : RealPath(new DirectoryInfo(own.ResolveLinkTarget(returnFinalTarget: true)!.FullName));
    }

    private static FileUse? WhySkipped(FileSystemInfo entry) =>
        entry.Name.StartsWith('.') || entry.Attributes.HasFlag(FileAttributes.Hidden) ? FileUse.Hidden
        : entry.Name.EndsWith(AtomicFile.PartialSuffix, StringComparison.Ordinal) ? FileUse.Unfinished
        : entry is FileInfo && IsBackup(entry.Name) ? FileUse.Backup
        : null;

    // An earlier version of a scoring would pass for another scorer's, and could outvote it.
    private static bool IsBackup(string name) =>
        name.EndsWith('~') || Path.GetExtension(name).ToUpperInvariant() is ".BAK" or ".OLD" or ".ORIG";
}
