using System.Globalization;
using System.Text.RegularExpressions;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Download;

/// <summary>Gets the recordings and labels of an open data set, as its published SHA-256 list names them.</summary>
internal static partial class DatasetDownload
{
    public const string ManifestName = "manifest.csv";
    private const string ListName = "SHA256SUMS.txt";

    /// <summary>
    /// Gets what is missing of the files of <paramref name="subjects"/>, or of the <paramref name="first"/> so many subjects, or
    /// of all, and returns their count.
    /// </summary>
    public static int Run(OpenDataset set, IReadOnlyList<string> subjects, int? first, string folder, RunContext context)
    {
        if (!Uri.TryCreate(set.Url.TrimEnd('/') + "/", UriKind.Absolute, out var root) || root.Scheme is not ("http" or "https"))
        {
            throw new EegFoundationException($"{set.Url}: is not an http or https address.");
        }

        if (first < 1 || (first is not null && subjects.Count > 0))
        {
            throw new EegFoundationException("--first must be at least 1, and cannot be given together with --subjects.");
        }

        // Under a name of its own, since a folder with the usual lock is taken for a run and not searched for recordings.
        using var held = FolderLock.Take(folder, ".download.lock");
        using var downloader = new Downloader(root, context);
        var listed = Listed(set, downloader.Text(ListName));
        if (listed.Count == 0)
        {
            throw new EegFoundationException($"{root}{ListName}: lists no recordings of this data set.");
        }

        var known = listed.Select(file => file.Subject).Distinct().ToList();
        var wanted = subjects.Count > 0 ? subjects.Select(name => Find(name, set, known)) : known.Take(first ?? known.Count);
        var chosen = wanted.ToHashSet();
        var files = listed.FindAll(file => chosen.Contains(file.Subject));
        var meter = new ProgressMeter(context, "download", files.Count);
        foreach (var (done, (path, hash, _)) in files.Index())
        {
            downloader.File(path, hash, Path.Combine(folder, path), bytes => meter.Report(done, $"{path} {bytes >> 20} MB"));
            meter.Report(done + 1);
        }

        if (set.LabelOf is { } labelOf)
        {
            WriteManifest(folder, listed, labelOf, context);
        }

        return files.Count;
    }

    // PhysioNet 2018's test nights have no labels, so they come last.
    private static List<ListedFile> Listed(OpenDataset set, string list) =>
    [
        .. from match in Entry().Matches(list)
           let path = match.Groups["path"].Value
           let subject = set.SubjectOf(path)
           where subject is not null
           orderby path.StartsWith("test/", StringComparison.Ordinal)
           select new ListedFile(path, match.Groups["hash"].Value, subject),
    ];

    private static string Find(string name, OpenDataset set, List<string> known)
    {
        var isNumber = int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        var person = RecordingNames.Person(isNumber && set.NumberedSubject is { } numbered ? numbered(number) : name);
        return known.Find(subject => subject.Equals(person, StringComparison.OrdinalIgnoreCase))
            ?? throw new EegFoundationException(
                $"{set.Url}: has no subject '{name}'; its subjects run from {known[0]} to {known[^1]}.");
    }

    // It lists what earlier downloads brought too. One that the user has changed is left alone.
    private static void WriteManifest(string folder, List<ListedFile> listed, Func<string, string> labelOf, RunContext context)
    {
        var path = Path.Combine(folder, ManifestName);
        var present = listed.Where(file => File.Exists(Path.Combine(folder, file.Path)));
        string[] lines = ["path,subject,label", .. present.Select(file => $"{file.Path},{file.Subject},{labelOf(file.Path)}")];
        if (File.Exists(path) && File.ReadLines(path).Except(lines).Any())
        {
            context.Warn($"{path}: has lines of your own, so it is not written anew. Delete it to get one of all the files.");
            return;
        }

        AtomicFile.WriteText(path, string.Concat(lines.Select(line => $"{line}\n")));
    }

    // The pattern admits no name that could lead out of the folder.
    [GeneratedRegex(@"^(?<hash>[0-9a-fA-F]{64}) +\*?(?:\./)?(?<path>(?:[\w-]+/)*[\w-][\w+.-]*)\r?$", RegexOptions.Multiline)]
    private static partial Regex Entry();

    private sealed record ListedFile(string Path, string Hash, string Subject);
}
