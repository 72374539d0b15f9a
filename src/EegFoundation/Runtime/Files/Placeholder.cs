using System.Text;

namespace EegFoundation.Runtime;

/// <summary>What Git LFS and git-annex (and so DataLad and OpenNeuro) leave in the place of a file until it is fetched.</summary>
internal static class Placeholder
{
    private const string AnnexObjects = "annex/objects/";
    private const int MostBytes = 1024;

    /// <summary>Throws if the file is one.</summary>
    public static void Refuse(string path)
    {
        var isSmall = File.Exists(path) && Target(path) is { Exists: true, Length: > 0 and <= MostBytes };
        if ((isSmall ? Describe(path, File.ReadAllBytes(path)) : DescribeLink(path)) is { } placeholder)
        {
            throw new EegFoundationException($"{path}: {placeholder}.");
        }
    }

    /// <summary>What a file that begins with <paramref name="head"/> stands for, and how to get it; else null.</summary>
    public static string? Describe(string path, ReadOnlySpan<byte> head)
    {
        var text = Encoding.Latin1.GetString(head).TrimStart().Replace('\\', '/');
        if (text.StartsWith("version https://git-lfs", StringComparison.OrdinalIgnoreCase))
        {
            return "is a Git LFS pointer, not the file itself; run 'git lfs pull'";
        }

        // Where links cannot be made, Git writes a link's target into the file.
        var target = text.TrimStart('.', '/');
        return target.StartsWith(AnnexObjects, StringComparison.Ordinal)
            || target.StartsWith($"git/{AnnexObjects}", StringComparison.Ordinal)
            ? $"is a git-annex pointer, not the file itself; {Fetch(path)}"
            : null;
    }

    /// <summary>The same for a link that leads nowhere; null for any other file.</summary>
    public static string? DescribeLink(string path)
    {
        if (new FileInfo(path).LinkTarget is null
            || File.ResolveLinkTarget(Path.GetFullPath(path), true) is not { Exists: false } end)
        {
            return null;
        }
        return end.FullName.Replace('\\', '/').Contains(AnnexObjects, StringComparison.Ordinal)
            ? $"is a git-annex link whose content has not been fetched; {Fetch(path)}"
            : $"is a link to {end.FullName}, which does not exist";
    }

    private static FileInfo Target(string path) =>
        File.ResolveLinkTarget(Path.GetFullPath(path), true) as FileInfo ?? new FileInfo(path);

    private static string Fetch(string path)
    {
        var name = Path.GetFileName(path);
        name = name.Contains(' ') ? $"\"{name}\"" : name;
        return $"in its folder, run 'git annex get {name}' or 'datalad get {name}'";
    }
}
