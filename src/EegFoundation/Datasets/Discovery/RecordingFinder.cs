using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

internal static class RecordingFinder
{
    /// <summary>
    /// The recordings in a folder and its subfolders, in a manifest, or the one file named, each with its label files.
    /// </summary>
    public static IReadOnlyList<RecordingSource> Find(string data, Action<string> warn, DataOptions? options = null) =>
        Plan(data, options ?? new DataOptions(), warn).Sources;

    /// <summary>The same, with the fate of every file. It has at least one recording.</summary>
    public static FilePlan Plan(string data, DataOptions options, Action<string> warn)
    {
        var plan = Survey(data, options, warn);
        return plan.Sources.Count > 0
            ? plan
            : throw new EegFoundationException(
                $"{data}: no recordings ({RecordingFormats.Names}) in this folder or its subfolders."
                    + string.Concat(plan.Counts().Select(line => $"\n  {line}")));
    }

    /// <summary>The plan, even if it has no recording.</summary>
    public static FilePlan Survey(string data, DataOptions options, Action<string> warn)
    {
        try
        {
            return Directory.Exists(data) ? FolderSearch.Plan(data, options, warn)
                : File.Exists(data) ? PlanOfFile(data, options.LabelFiles, warn)
                : throw new EegFoundationException($"{data}: no such folder or file.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EegFoundationException($"{data}: cannot be searched: {error.Message}", error);
        }
    }

    /// <summary>One recording, with the label files beside it.</summary>
    public static RecordingSource FindFile(string file, LabelFileOptions options) => FindFile(file, PairingBeside(file, options));

    public static RecordingSource FindFile(string file, LabelPairing pairing)
    {
        var isLabels = FoundFile.Of(file, arrays: true) is { Role: FileRole.MaybeLabels, Fault: null };
        return isLabels && RecordingFormats.HeaderBeside(file) is null
            ? throw new EegFoundationException($"{file}: is a hypnogram; give the recording that it belongs to, or their folder.")
            : Source(Path.GetFullPath(RecordingFormats.HeaderBeside(file) ?? file), pairing);
    }

    public static RecordingSource Source(string path, LabelPairing pairing)
    {
        var labels = pairing.LabelsOf(path);
        var source = new RecordingSource(RecordingNames.Stem(path), "", path, labels)
        {
            Doubtful = [.. labels.Where(file => !RecordingNames.IsLabels(file) && RecordingFormats.LabelReaderOf(file) is null)],
            ClearedBy = labels.Count == 0 ? SeizureSummary.Clearing(path) : null,
        };
        return Named(source, RecordingNames.Subject(path));
    }

    public static RecordingSource Named(RecordingSource source, string subject)
    {
        var former = RecordingNames.FirstSubject(source.Path);
        return source with { Subject = subject, FormerSubject = former == subject ? null : former };
    }

    public static List<RecordingSource> WithUniqueIds(IReadOnlyList<RecordingSource> sources)
    {
        var (taken, unique) = (new HashSet<string>(StringComparer.OrdinalIgnoreCase), new List<RecordingSource>());
        var copies = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        foreach (var source in sources)
        {
            var id = source.Id;
            while (!taken.Add(id))
            {
                copies[source.Id] = copies.GetValueOrDefault(source.Id, 1) + 1;
                id = $"{source.Id}_{copies[source.Id]}";
            }
            unique.Add(source with { Id = id });
        }
        return unique;
    }

    private static LabelPairing PairingBeside(string file, LabelFileOptions options) =>
        LabelPairing.Within(Path.GetDirectoryName(Path.GetFullPath(file))!, options);

    private static FilePlan PlanOfFile(string file, LabelFileOptions options, Action<string> warn)
    {
        List<RecordingSource> sources;
        if (RecordingFormats.HasKnownExtension(file) || RecordingFormats.Of(file) != RecordingFormats.Format.Unknown)
        {
            var pairing = PairingBeside(file, options);
            sources = [FindFile(file, pairing)];
            pairing.Remarks.Values.ToList().ForEach(remark => remark.Warn(warn));
        }
        else
        {
            sources = WithUniqueIds(Manifest.Read(file, options, warn));
        }
        return new FilePlan(Path.GetDirectoryName(Path.GetFullPath(file))!, sources, [.. FileAccount.Used(sources, []).Values]);
    }
}
