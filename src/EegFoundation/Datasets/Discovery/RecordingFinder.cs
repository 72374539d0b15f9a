using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

internal static class RecordingFinder
{
    private enum Role
    {
        Other,
        Signal,
        Labels,
    }

    /// <summary>
    /// The recordings in a folder and its subfolders, in a manifest, or the one file named, each with its label files.
    /// </summary>
    public static IReadOnlyList<RecordingSource> Find(string data, Action<string> warn, bool arrays = false)
    {
        try
        {
            return WithUniqueIds(
                Directory.Exists(data) ? FindInFolder(data, warn, arrays)
                : !File.Exists(data) ? throw new EegFoundationException($"{data}: no such folder or file.")
                : RecordingFormats.HasKnownExtension(data) || RecordingFormats.Of(data) != RecordingFormats.Format.Unknown
                    ? [FindFile(data)]
                : Manifest.Read(data, warn));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new EegFoundationException($"{data}: cannot be searched: {error.Message}", error);
        }
    }

    /// <summary>One recording, with the label files beside it.</summary>
    public static RecordingSource FindFile(string file)
    {
        if (RoleOf(file, true) == Role.Labels)
        {
            throw new EegFoundationException($"{file}: is a hypnogram; give the recording that it belongs to, or their folder.");
        }
        var path = Path.GetFullPath(file);
        var neighbours = FolderWalk
            .FilesIn(new FileInfo(path).Directory!)
            .Where(other => RecordingNames.Night(other).Equals(RecordingNames.Night(path), StringComparison.OrdinalIgnoreCase));
        return Source(
            path,
            new LabelPairing([path], neighbours.Where(other => RoleOf(other, true) == Role.Labels).Order(StringComparer.Ordinal))
        );
    }

    private static List<RecordingSource> FindInFolder(string folder, Action<string> warn, bool arrays)
    {
        var files = FolderWalk.Files(folder).ToLookup(path => RoleOf(path, arrays));
        if (!files.Contains(Role.Signal))
        {
            throw new EegFoundationException(
                $"{folder}: no recordings (EDF, BDF or BrainVision) in this folder or its subfolders"
                    + (
                        files[Role.Other].Any(path => path.EndsWith(".npy", StringComparison.Ordinal))
                            ? "; to read its .npy files, set data.arrays.rate_hz and data.arrays.channel_names."
                        : files[Role.Labels].Any(RecordingNames.IsLabels) ? ", only label files."
                        : "."));
        }

        var pairing = new LabelPairing(files[Role.Signal], files[Role.Labels]);
        var sources = files[Role.Signal].Select(path => Source(path, pairing)).ToList();
        foreach (
            var unpaired in files[Role.Labels]
                .Except(sources.SelectMany(source => source.LabelPaths))
                .Where(path => RecordingNames.IsLabels(path) || RecordingFormats.HasKnownExtension(path)))
        {
            warn($"{unpaired}: no recording pairs with this label file, so it is not used.");
        }

        var shared = sources
            .GroupBy(source => source.Id, StringComparer.OrdinalIgnoreCase)
            .Where(group => group.Count() > 1)
            .ToDictionary(group => group.Key, group => group.Count(), StringComparer.OrdinalIgnoreCase);
        foreach (var (name, count) in shared)
        {
            warn(
                $"{folder}: {count} recordings are named '{name}' and count as one subject; "
                    + "rename them, or use a manifest, if they come from different people.");
        }
        var spellings = sources.ToLookup(source => source.Subject, source => source.Subject, StringComparer.OrdinalIgnoreCase);
        if (
            spellings.GroupBy(subject => RecordingNames.WithoutVisit(subject.Key)).FirstOrDefault(visits => visits.Count() > 1) is
            { } person)
        {
            warn(
                $"{folder}: {string.Join(" and ", person.Take(2).Select(subject => subject.Key))} count as different subjects. "
                    + "If they are one person, say so in a manifest, or a split may have them on both sides.");
        }

        sources = sources.ConvertAll(source => source with { Subject = spellings[source.Subject].First() });
        return sources.ConvertAll(source =>
            shared.ContainsKey(source.Id)
                ? source with
                {
                    Id = Path.Join(Path.GetDirectoryName(Path.GetRelativePath(folder, source.Path)), source.Id)
                        .Replace(Path.DirectorySeparatorChar, '_'),
                }
                : source);
    }

    private static RecordingSource Source(string path, LabelPairing pairing)
    {
        var labels = Bids.Sidecar(path, "events") is { } events ? [events] : pairing.LabelsOf(path);
        return new RecordingSource(RecordingNames.Stem(path), RecordingNames.Subject(path), path, labels)
        {
            Doubtful = [.. labels.Where(file => !RecordingNames.IsLabels(file))],
        };
    }

    private static List<RecordingSource> WithUniqueIds(IReadOnlyList<RecordingSource> sources)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return
        [
            .. sources.Select(source =>
                source with
                {
                    Id = Enumerable
                        .Range(1, sources.Count + 1)
                        .Select(copy => copy == 1 ? source.Id : $"{source.Id}_{copy}")
                        .First(taken.Add),
                }),
        ];
    }

    // A file that is named like a recording counts as one even if it is broken, so that it is reported.
    private static Role RoleOf(string path, bool arrays)
    {
        var (named, extension) = (RecordingNames.IsLabels(path), Path.GetExtension(path).ToUpperInvariant());
        try
        {
            return RecordingFormats.Of(path) switch
            {
                _ when extension is ".CSV" or ".EDF" && PredictionMark.IsOn(path) => Role.Other,
                RecordingFormats.Format.Edf => named || EdfHeader.HoldsAnnotationsOnly(path) ? Role.Labels : Role.Signal,
                RecordingFormats.Format.BrainVision => Role.Signal,
                RecordingFormats.Format.Npy => arrays && !named ? Role.Signal : Role.Other,
                _ when RecordingFormats.HasKnownExtension(path) => named ? Role.Labels : Role.Signal,
                _ when Bids.IsRecording(path)
                        || (
                            named && extension == ".JSON" && Path.GetFileName(path).Contains("task-", StringComparison.Ordinal)
                        ) => Role.Other,
                _ => extension is ".XML" or ".TXT" or ".CSV" or ".TSV" or ".JSON" or ".HYP" or ".EANNOT" or ".ANNOT" or ""
                    ? Role.Labels
                    : Role.Other,
            };
        }
        catch (EegFoundationException)
        {
            return named ? Role.Labels
                : RecordingFormats.HasKnownExtension(path) ? Role.Signal
                : Role.Other;
        }
    }
}
