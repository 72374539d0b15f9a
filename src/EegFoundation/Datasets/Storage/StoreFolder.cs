using System.Text.RegularExpressions;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Storage;

/// <summary>A store's folder while it is being written: held by one process, and cleared of what no index lists.</summary>
internal sealed partial class StoreFolder(string folder, FolderLock held) : IDisposable
{
    public static StoreFolder Claim(string folder, string data)
    {
        if (
            Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))
            == Path.TrimEndingDirectorySeparator(Path.GetFullPath(data)))
        {
            throw new EegFoundationException($"{folder}: holds the raw recordings; give the store a folder of its own.");
        }

        return new StoreFolder(folder, FolderLock.Take(folder));
    }

    /// <summary>Deletes outdated and half-written files. It touches only names that the store itself gives.</summary>
    public void RemoveAllBut(IEnumerable<string> keys)
    {
        var kept = keys.ToHashSet();
        var stale = Directory
            .EnumerateFiles(Path.Combine(folder, StoreFiles.FolderName))
            .Where(path =>
                StoredName().Match(Path.GetFileName(path)) is { Success: true } name
                && (name.Groups["partial"].Success || !kept.Contains(name.Groups["key"].Value)))
            .Concat(Directory.EnumerateFiles(folder, $"{StoreIndex.FileName}.*{AtomicFile.PartialSuffix}"))
            .Concat(Directory.EnumerateFiles(folder, $"{FilePlan.FileName}.*{AtomicFile.PartialSuffix}"));
        foreach (var path in stale.ToList())
        {
            File.Delete(path);
        }
    }

    public void Dispose() => held.Dispose();

    [GeneratedRegex(@"^(?<key>[0-9a-f]{32})\.(npy|json|annotations\.json)(?<partial>\.\d+\.partial)?$")]
    private static partial Regex StoredName();
}
