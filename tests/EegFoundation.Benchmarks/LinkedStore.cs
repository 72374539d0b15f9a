using EegFoundation.Datasets;
using EegFoundation.Datasets.Storage;

namespace EegFoundation.Benchmarks;

internal static class LinkedStore
{
    /// <summary>
    /// A store of <paramref name="count"/> subjects, whose files are links to those of <paramref name="source"/>.
    /// </summary>
    public static void Write(Store source, string folder, int count)
    {
        var index = StoreIndex.Read(source.Folder);
        Directory.CreateDirectory(Path.Combine(folder, StoreFiles.FolderName));
        var entries = Enumerable
            .Range(0, count)
            .Select(number =>
            {
                var (original, key) = (index.Recordings[number % index.Recordings.Count], $"{number:x32}");
                foreach (var ending in new[] { ".npy", ".annotations.json" })
                {
                    // Later copies link to the first, since a short target needs no block on the disk.
                    var target = number < index.Recordings.Count
                        ? Path.GetFullPath(Path.Combine(source.Folder, StoreFiles.FolderName, original.Key + ending))
                        : $"{number % index.Recordings.Count:x32}{ending}";
                    File.CreateSymbolicLink(Path.Combine(folder, StoreFiles.FolderName, key + ending), target);
                }

                return original with { Id = $"night{number}", Subject = $"night{number}", Key = key };
            });
        (index with { Recordings = [.. entries] }).Write(folder);
    }
}
