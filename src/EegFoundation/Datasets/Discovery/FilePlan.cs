using System.Text.Json.Nodes;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

/// <summary>The recordings that were found, and the fate of every file. Paths are shown from <paramref name="Root"/>.</summary>
internal sealed record FilePlan(string Root, IReadOnlyList<RecordingSource> Sources, IReadOnlyList<PlannedFile> Files)
{
    public const string FileName = "files.csv";
    private const int MostExamples = 3;
    private static readonly string[] Columns = ["path", "used", "reason", "recording", "subject", "detail"];

    /// <summary>The plan once the recordings in <paramref name="failures"/>, by id, have turned out not to be usable.</summary>
    public FilePlan Without(IReadOnlyDictionary<string, (FileUse Use, string Reason)> failures)
    {
        // A file such as an inherited events.tsv serves several recordings.
        var kept = Sources.Where(source => !failures.ContainsKey(source.Id)).ToList();
        var stillUsed = kept.SelectMany(source => source.LabelPaths.Append(source.ClearedBy)).ToHashSet();
        PlannedFile After(PlannedFile file) =>
            file.Source is null || !failures.TryGetValue(file.Source.Id, out var failure) || stillUsed.Contains(file.Path) ? file
            : file.Path == file.Source.Path ? file with { Use = failure.Use, Detail = failure.Reason }
            : file with { Use = FileUse.OfLeftOut, Detail = null };
        return new FilePlan(Root, kept, [.. Files.Select(After)]);
    }

    /// <summary>The plan without the recordings whose first bytes have shown that they cannot be read.</summary>
    public FilePlan WithoutFaulty(Action<string> warn)
    {
        var faulty = Files.Where(file => file.Use == FileUse.Recording && file.Detail is not null).ToList();
        faulty.ForEach(file => warn($"left out: {file.Detail}"));
        return Without(faulty.ToDictionary(file => file.Source!.Id, file => (FileUse.Unusable, file.Detail!)));
    }

    /// <summary>One counted line for each use, and for each reason with a few of its files.</summary>
    public List<string> Counts() =>
        [
            .. ByUse()
                .Select(files =>
                    files.Key.IsUsed
                        ? $"{files.Count()} {files.Key.Text}"
                        : $"{files.Count()} left out, {files.Key.Text}: {Examples([.. files])}"),
        ];

    public string ToText()
    {
        string Line(RecordingSource source) =>
            $"{Shown(source.Path)}: subject {source.Subject}, "
            + (source.LabelPaths.Count > 0 ? $"with {string.Join(", ", source.LabelPaths.Select(Shown))}"
                : source.ClearedBy is { } summary ? $"no seizure according to {Shown(summary)}"
                : "no label file");
        string[] lines =
        [
            .. Sources.Select(Line),
            .. Files.Where(file => !file.Use.IsUsed).Select(file => $"{Shown(file.Path)}: left out, {file.Use.Text}"),
            $"{Sources.Count} recordings of {Sources.DistinctBy(source => source.Subject).Count()} subjects",
            $"files: {Files.Count}",
            .. Counts().Select(line => $"  {line}"),
        ];
        return string.Join('\n', lines);
    }

    public string ToJson()
    {
        var recordings = Sources.Select(source =>
            new { source.Id, source.Subject, Path = Shown(source.Path), LabelFiles = source.LabelPaths.Select(Shown) });
        static KeyValuePair<string, JsonNode?> Field(string column, object? cell) => new(column, Json.ToNode(cell));
        var files = Files.Select(file => new JsonObject(Columns.Zip(Cells(file), Field)));
        var json = new JsonObject
        {
            ["recordings"] = Json.ToNode(recordings),
            ["counts"] = Json.ToNode(ByUse().ToDictionary(group => group.Key.Key, group => group.Count())),
            ["files"] = new JsonArray([.. files]),
        };
        return json.ToJsonString(Json.Settings);
    }

    public void Save(string folder) => CsvFile.Write(Path.Combine(folder, FileName), [Columns, .. Files.Select(Cells)]);

    private object?[] Cells(PlannedFile file) =>
        [Shown(file.Path), file.Use.IsUsed, file.Use.Key, file.Source?.Id, file.Source?.Subject, file.Detail];

    private IEnumerable<IGrouping<FileUse, PlannedFile>> ByUse() =>
        Files.GroupBy(file => file.Use).OrderBy(files => !files.Key.IsUsed).ThenBy(files => files.Key != FileUse.Recording);

    // One of each extension comes first, so that the line names the formats.
    private string Examples(List<PlannedFile> files)
    {
        var examples = files.DistinctBy(file => Path.GetExtension(file.Path)).Union(files).Take(MostExamples);
        return string.Join(", ", examples.Select(file => Shown(file.Path))) + (files.Count > MostExamples ? ", ..." : "");
    }

    private string Shown(string path) => Path.GetRelativePath(Root, path).Replace(Path.DirectorySeparatorChar, '/');
}
