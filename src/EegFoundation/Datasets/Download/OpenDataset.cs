using System.Text.RegularExpressions;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Download;

/// <summary>The EDF files of an open PhysioNet data set, as its published SHA-256 list names them.</summary>
internal static partial class OpenDataset
{
    private const string ListName = "SHA256SUMS.txt";

    public static IReadOnlyDictionary<string, string> ByName { get; } =
        new Dictionary<string, string>
        {
            ["sleep-edf"] = "https://physionet.org/files/sleep-edfx/1.0.0/",
            ["eegmmidb"] = "https://physionet.org/files/eegmmidb/1.0.0/",
        };

    /// <summary>Gets what is missing of the subjects' files, or of all, and returns their count.</summary>
    public static int Download(string url, IReadOnlyList<string> subjects, string folder, RunContext context)
    {
        if (!Uri.TryCreate(url.TrimEnd('/') + "/", UriKind.Absolute, out var root) || root.Scheme is not ("http" or "https"))
        {
            throw new EegFoundationException($"{url}: is not an http or https address.");
        }

        // Under a name of its own, since a folder with the usual lock is taken for a run and not searched for recordings.
        using var held = FolderLock.Take(folder, ".download.lock");
        using var downloader = new Downloader(root, context);

        // The pattern admits no name that could lead out of the folder.
        var listed = Entry()
            .Matches(downloader.Text(ListName))
            .Select(match => (Path: match.Groups["path"].Value, Hash: match.Groups["hash"].Value))
            .ToList();
        var known = listed.Select(file => RecordingNames.Subject(file.Path)).Distinct().ToList();
        if (listed.Count == 0)
        {
            throw new EegFoundationException($"{root}{ListName}: lists no EDF files.");
        }

        // A bare number stands for S001 or SC401.
        string Find(string name) =>
            known.Find(subject =>
                subject.Equals(name, StringComparison.OrdinalIgnoreCase)
                || subject == "S" + name.PadLeft(3, '0')
                || subject == "SC4" + name.PadLeft(2, '0'))
            ?? throw new EegFoundationException(
                $"{root}: has no subject '{name}'; its subjects run from {known[0]} to {known[^1]}.");
        var wanted = subjects.Count > 0 ? [.. subjects.Select(Find)] : known;
        var files = listed.FindAll(file => wanted.Contains(RecordingNames.Subject(file.Path)));
        var meter = new ProgressMeter(context, "download", files.Count);
        foreach (var (done, (path, hash)) in files.Index())
        {
            downloader.File(path, hash, Path.Combine(folder, path), bytes => meter.Report(done, $"{path} {bytes >> 20} MB"));
            meter.Report(done + 1);
        }
        return files.Count;
    }

    [GeneratedRegex(@"^(?<hash>[0-9a-fA-F]{64}) +\*?(?:\./)?(?<path>(?:[\w-]+/)*[\w-]+\.edf)\r?$", RegexOptions.Multiline)]
    private static partial Regex Entry();
}
