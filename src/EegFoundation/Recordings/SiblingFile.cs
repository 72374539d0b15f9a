namespace EegFoundation.Recordings;

/// <summary>Finds the files that a header names. A header cannot point outside its own folder.</summary>
internal static class SiblingFile
{
    /// <summary>The name without its folders, which are often those of the machine that wrote it.</summary>
    public static string NameOf(string stated) => stated.Split('/', '\\', ':')[^1];

    /// <summary>The file of that name beside <paramref name="header"/>, in any case of letters; null if there is none.</summary>
    public static string? Find(string header, string stated)
    {
        var (folder, name) = (Path.GetDirectoryName(Path.GetFullPath(header))!, NameOf(stated));
        return File.Exists(Path.Join(folder, name))
            ? Path.Join(folder, name)
            : Directory
                .EnumerateFiles(folder)
                .FirstOrDefault(file => Path.GetFileName(file).Equals(name, StringComparison.OrdinalIgnoreCase));
    }
}
