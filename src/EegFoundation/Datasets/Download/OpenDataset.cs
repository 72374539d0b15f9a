using System.Text.RegularExpressions;
using EegFoundation.Datasets.Discovery;

namespace EegFoundation.Datasets.Download;

/// <summary>An open data set of PhysioNet.</summary>
/// <param name="Url">The folder that holds its list of SHA-256 sums.</param>
/// <param name="Files">A pattern for the names of the files that we read. Its group <c>stem</c> tells the subject.</param>
/// <param name="NumberedSubject">The subject that a bare number stands for, if its subjects are numbered.</param>
internal sealed record OpenDataset(string Url, string Files, Func<int, string>? NumberedSubject = null)
{
    private const string PhysioNet = "https://physionet.org/files/", EdfFiles = @"(?<stem>[\w-]+)\.edf";

    public static IReadOnlyDictionary<string, OpenDataset> ByName { get; } = new Dictionary<string, OpenDataset>
    {
        ["sleep-edf"] = new($"{PhysioNet}sleep-edfx/1.0.0/", EdfFiles, number => $"SC4{number:00}"),
        ["eegmmidb"] = new($"{PhysioNet}eegmmidb/1.0.0/", EdfFiles, number => $"S{number:000}"),
        ["ucddb"] = new($"{PhysioNet}ucddb/1.0.0/", @"(?<stem>ucddb\d+)(\.rec|_stage\.txt)", number => $"ucddb{number:000}"),
        ["eegmat"] = new($"{PhysioNet}eegmat/1.0.0/", EdfFiles, number => $"Subject{number:00}")
        {
            LabelOf = path => path.EndsWith("_1.edf", StringComparison.Ordinal) ? "rest" : "arithmetic",
        },
        ["chbmit"] = new(
            $"{PhysioNet}chbmit/1.0.0/",
            @"(?<stem>chb[\w+]+)(\.edf|\.edf\.seizures|-summary\.txt)",
            number => $"chb{number:00}"),
        ["physionet-2018"] = new($"{PhysioNet}challenge-2018/1.0.0/", @"(?<stem>t[re]\d+-\d+)\.(hea|mat|arousal)"),
    };

    /// <summary>A recording's class, where only its name tells it. The download then comes with a manifest.</summary>
    public Func<string, string>? LabelOf { get; init; }

    /// <summary>The person that a file is of, as <c>prepare</c> names them; null for a file that we do not read.</summary>
    public string? SubjectOf(string path) =>
        Regex.Match(Path.GetFileName(path), $"^(?:{Files})$") is { Success: true } match
            ? RecordingNames.Subject($"{match.Groups["stem"].Value}.edf")
            : null;
}
