using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Discovery;

/// <summary>A table that lists recordings, one a row. Paths count from its folder.</summary>
internal sealed class Manifest
{
    private const int SampledBytes = 4096;

    private static readonly Dictionary<string, string[]> Headings = new()
    {
        ["path"] = ["path", "file", "filename", "filepath", "recording"],
        ["subject"] = ["subject", "subjectid", "participant", "participantid"],
        ["label_file"] = ["labelfile", "labelfiles", "labels", "labelpath", "hypnogram", "annotations"],
        ["label"] = ["label", "class", "recordinglabel"],
        ["split"] = ["split"],
        ["dataset"] = ["dataset"],
        ["codes"] = ["codes"],
        ["channels"] = ["channels"],
        ["unit"] = ["unit"],
        ["rate_hz"] = ["ratehz"],
    };

    private readonly TextTable table;
    private readonly string[] columns;
    private readonly LabelFileOptions labelOptions;
    private readonly string? codePageGuess;

    // Each folder is searched once, however many rows lie in it.
    private readonly Dictionary<string, LabelPairing> pairings = [];

    private Manifest(string path, LabelFileOptions labelOptions)
    {
        this.labelOptions = labelOptions;
        var text = TextFile.Read(path, out codePageGuess);
        table = text.Contains('\0')
            ? new TextTable(path, null, [])
            : TextTable.Parse(path, text, cells => cells.Select(Column).Distinct().Count(name => name.Length > 0));
        columns = Array.ConvertAll(table.Header?.Cells ?? [], Column);
        if (!columns.Contains("path") || !columns.Contains("subject"))
        {
            var wanted = text.Contains('\0') ? "text without NUL characters" : "a table with the columns path and subject";
            throw new EegFoundationException($"{path}: {RecordingFormats.Describe(path)}. Nor is it a manifest: {wanted}.");
        }
        if (columns.CountBy(name => name).FirstOrDefault(entry => entry is { Value: > 1, Key.Length: > 0 }).Key is { } twice)
        {
            throw table.Error(table.Header!, $"two columns give the {twice}.");
        }
    }

    public static List<RecordingSource> Read(string path, LabelFileOptions labelOptions, Action<string> warn)
    {
        var manifest = new Manifest(path, labelOptions);
        var unknown = manifest.table.Header!.Cells.Where(heading => heading.Length > 0 && Column(heading).Length == 0).ToList();
        if (unknown.Count > 0)
        {
            warn(
                $"{path}: the columns {string.Join(", ", unknown)} are not used; "
                    + $"the known ones are {string.Join(", ", Headings.Keys)}.");
        }

        if (manifest.codePageGuess is { } guess)
        {
            warn($"{path}: {guess}");
        }

        var sources = manifest.table.Rows.Select(manifest.Source).ToList();
        foreach (var file in manifest.pairings.Values.SelectMany(pairing => pairing.Remarks.Values))
        {
            file.Warn(warn);
        }
        foreach (var subject in sources.GroupBy(source => source.Subject, StringComparer.OrdinalIgnoreCase))
        {
            if (subject.DistinctBy(source => source.Subject).Count() > 1
                || subject.Where(source => source.Part is not null).DistinctBy(source => source.Part).Count() > 1)
            {
                throw new EegFoundationException(
                    $"{path}: the subject '{subject.Key}' is spelt in two ways, "
                        + "or is in two splits; each subject has one name and one part.");
            }
            if (subject.DistinctBy(source => source.Dataset).Count() > 1)
            {
                warn($"{path}: the subject '{subject.Key}' is in several data sets, and counts as one person.");
            }
        }
        LookAlikes.WarnOfNames(path, "subject", sources.Select(source => source.Subject), warn);
        LookAlikes.WarnOfNames(path, "dataset", sources.Select(source => source.Dataset), warn);

        // 2.5 and 25 are two numbers, not two spellings.
        var words = sources.Select(source => source.Label).OfType<string>().Where(label => !CodeBook.IsNumber(label));
        LookAlikes.WarnOfNames(path, "label", words, warn);
        LookAlikes.WarnOfMissingFiles(sources.SelectMany(source => source.LabelPaths.Prepend(source.Path)), warn);
        return sources.Count > 0 ? sources : throw new EegFoundationException($"{path}: the manifest lists no recordings.");
    }

    /// <summary>Whether the file's first row has the columns that a manifest needs.</summary>
    public static bool BeginsLikeOne(string path)
    {
        var lines = TextFile.Decode(RecordingFormats.Head(path, SampledBytes)).Split(['\n', '\r']);
        var header = Array.Find(lines, line => line.AsSpan().ContainsAny(",;\t") && !TextFile.IsComment(line)) ?? "";
        var names = Array.ConvertAll(header.Split([',', ';', '\t']), Column);
        return names.Contains("path") && names.Contains("subject");
    }

    private static string Column(string heading) =>
        Headings.FirstOrDefault(entry => entry.Value.Contains(TextFile.Fold(heading))).Key ?? "";

    private LabelPairing PairingBeside(string recording)
    {
        var folder = Path.GetDirectoryName(recording)!;
        if (!pairings.TryGetValue(folder, out var pairing))
        {
            pairings[folder] = pairing = LabelPairing.Within(folder, labelOptions);
        }
        return pairing;
    }

    private RecordingSource Source(TextRow row)
    {
        string? Cell(string name)
        {
            var text = row[Array.IndexOf(columns, name)];
            return text.ToUpperInvariant() is "" or "N/A" or "NA" or "NAN" or "NULL" or "-" ? null : text;
        }

        string Required(string name) => Cell(name) ?? throw table.Error(row, $"the {name} is empty.");
        string[] List(string name) =>
            Cell(name)?.Split([';', '|'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        string Full(string path) =>
            Path.GetFullPath(path.Replace('\\', '/'), Path.GetDirectoryName(Path.GetFullPath(table.Path))!);
        EegFoundationException Wrong(string name, string valid) =>
            table.Error(row, $"the {name} is {TextFile.Quote(Cell(name)!)}; it must be {valid}.");

        StageCodes? codes = Cell("codes") is not { } scheme
            ? null
            : Enum.GetValues<StageCodes>()
                .Cast<StageCodes?>()
                .FirstOrDefault(known => scheme.Equals(known.ToString(), StringComparison.OrdinalIgnoreCase))
                ?? throw Wrong("codes", "aasm, rk or ucddb");
        var rateHz = TimeText.PlainNumber(Cell("rate_hz") ?? "");
        if (Cell("rate_hz") is not null && rateHz is not (>= 1 and <= 1e6))
        {
            throw Wrong("rate_hz", "a number from 1");
        }

        var unit = Cell("unit");
        if (unit is not (null or VoltageUnit.None) && VoltageUnit.Microvolts(unit) is null)
        {
            throw Wrong("unit", "V, mV, uV, nV or none");
        }

        var path = Full(Required("path"));

        // Without a column for label files, they are found as in a folder.
        var found =
            columns.Contains("label_file") || !File.Exists(path)
                ? new RecordingSource(RecordingNames.Stem(path), "", path, [.. List("label_file").Select(Full)])
                : RecordingFinder.FindFile(path, PairingBeside(path));
        return found with
        {
            Subject = Required("subject"),
            FormerSubject = null,
            Dataset = Cell("dataset") ?? "",
            Label = Cell("label"),
            LabelPlace = $"{table.Path}, line {row.Line}",
            Part = TextFile.Fold(Cell("split") ?? "") switch
            {
                "" => null,
                "pretrain" or "pretraining" => SplitPart.Pretrain,
                "train" or "training" => SplitPart.Train,
                "validation" or "valid" or "val" or "dev" => SplitPart.Validation,
                "test" or "testing" or "eval" => SplitPart.Test,
                _ => throw Wrong("split", "train, validation, test or pretrain"),
            },
            Adjust = options =>
                options with
                {
                    Channels = List("channels") is { Length: > 0 } channels ? channels : options.Channels,
                    Unit = unit ?? options.Unit,
                    LabelFiles = options.LabelFiles with { Codes = codes ?? options.LabelFiles.Codes },
                    Arrays = options.Arrays with { RateHz = rateHz ?? options.Arrays.RateHz },
                },
        };
    }
}
