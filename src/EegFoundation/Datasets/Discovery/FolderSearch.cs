namespace EegFoundation.Datasets.Discovery;

/// <summary>Makes the plan for a folder: its recordings with their subjects and label files, and all that is left out.</summary>
internal static class FolderSearch
{
    public static FilePlan Plan(string folder, DataOptions options, Action<string> warn)
    {
        var root = Path.GetFullPath(folder);
        var walk = new FolderWalk(root);
        var files = FoundFile.Among(walk.Files, arrays: options.Arrays.RateHz is not null);
        var recordings = files.Where(file => file.Role == FileRole.Recording).Select(file => file.Path).ToList();

        var pairing = new LabelPairing(root, files, options.LabelFiles);
        var sources = recordings.ConvertAll(path => RecordingFinder.Source(path, pairing));
        sources = WithSubjects(sources, new SubjectFolders(root, recordings));
        WarnOfSubjects(folder, sources, warn);
        SeizureSummary.WarnOfUnknown(folder, sources, warn);
        sources = RecordingFinder.WithUniqueIds(WithFolderIds(root, sources));

        var planned = FileAccount.Used(sources, files);
        foreach (var file in files)
        {
            var remark = pairing.Remarks.GetValueOrDefault(file.Path);
            planned[file.Path] = planned.TryGetValue(file.Path, out var used)
                ? used with { Detail = remark?.Use == used.Use ? remark.Detail : used.Detail }
                : remark ?? FileAccount.LeftOut(file, options.LabelFiles);
        }

        var plan = new FilePlan(
            root,
            sources,
            [.. planned.Values.Concat(walk.Skipped).OrderBy(file => file.Path, StringComparer.Ordinal)]);
        if (sources.Count > 0)
        {
            WarnOfFiles(folder, plan, warn);
        }
        return plan;
    }

    private static List<RecordingSource> WithSubjects(List<RecordingSource> sources, SubjectFolders folders)
    {
        var subjects = sources.ConvertAll(source => folders.SubjectOf(source.Path) ?? source.Subject);
        var spellings = subjects.ToLookup(subject => subject, StringComparer.OrdinalIgnoreCase);
        return [.. sources.Zip(subjects, (source, subject) => RecordingFinder.Named(source, spellings[subject].First()))];
    }

    private static List<RecordingSource> WithFolderIds(string root, List<RecordingSource> sources)
    {
        var namesakes = sources.CountBy(source => source.Id, StringComparer.OrdinalIgnoreCase);
        var shared = namesakes.Where(id => id.Value > 1).Select(id => id.Key).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return sources.ConvertAll(source =>
            shared.Contains(source.Id)
                ? source with { Id = string.Join('_', [.. NameParts.Folders(root, source.Path), source.Id]) }
                : source);
    }

    private static void WarnOfSubjects(string folder, List<RecordingSource> sources, Action<string> warn)
    {
        var byFolder = sources.FindAll(source =>
            !source.Subject.Equals(RecordingNames.Subject(source.Path), StringComparison.OrdinalIgnoreCase));
        if (byFolder is [var first, ..])
        {
            warn(
                $"{folder}: the subjects of {byFolder.Count} recordings are read from their folders, as {first.Subject} "
                    + $"for {Path.GetFileName(first.Path)}; use a manifest if a folder is not one person.");
        }

        var namesakes = sources.Except(byFolder).CountBy(source => source.Id, StringComparer.OrdinalIgnoreCase);
        foreach (var (name, count) in namesakes.Where(id => id.Value > 1))
        {
            warn(
                $"{folder}: {count} recordings are named '{name}' and count as one subject; "
                    + "rename them, or use a manifest, if they come from different people.");
        }

        var dated = sources.FindAll(source => NameParts.IsDate(source.Subject));
        if (dated.Count > 1)
        {
            warn(
                $"{folder}: {dated.Count} recordings are named by a date alone, such as {dated[0].Subject}, and each counts as a "
                    + "subject. If somebody has several, say so in a manifest, or a split may have them on both sides.");
        }

        var people = sources.Select(source => source.Subject).Distinct().GroupBy(NameParts.WithoutCondition);
        if (people.FirstOrDefault(visits => visits.Count() > 1) is { } person)
        {
            warn(
                $"{folder}: {string.Join(" and ", person.Take(2))} count as different subjects. "
                    + "If they are one person, say so in a manifest, or a split may have them on both sides.");
        }
    }

    private static void WarnOfFiles(string folder, FilePlan plan, Action<string> warn)
    {
        foreach (var file in plan.Files)
        {
            file.Warn(warn);
        }

        var foreign = plan
            .Files.Where(file => file.Use == FileUse.Foreign)
            .CountBy(file => Path.GetExtension(file.Path))
            .ToList();
        if (foreign.Count > 0)
        {
            warn(
                $"{folder}: files in formats that cannot be read are left out "
                    + $"({string.Join(", ", foreign.Select(format => $"{format.Value} {format.Key}"))}); "
                    + "unpack them, or convert those that are recordings to EDF.");
        }
    }
}
