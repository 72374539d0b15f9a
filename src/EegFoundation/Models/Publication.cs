using System.Text.RegularExpressions;
using EegFoundation.Datasets;

namespace EegFoundation.Models;

/// <summary>Where a model, or its first ancestor, was imported from.</summary>
/// <param name="Model">The authors' name for it.</param>
/// <param name="File">The checkpoint's name.</param>
/// <param name="Corpora">The data that its authors say they pretrained on. They do not name the subjects.</param>
internal sealed record Publication(string Model, string File, IReadOnlyList<string> Corpora)
{
    public const string Eegmmidb = "EEG Motor Movement/Imagery (eegmmidb)";
    public const string Siena = "Siena Scalp EEG";
    public const string ChbMit = "CHB-MIT";
    public const string Shhs = "SHHS";
    public const string GraspAndLift = "Grasp and Lift";
    public const string BciCompetition = "BCI Competition IV-1";

    /// <summary>Starts the name of each of Temple University's corpora, which share patients and file names.</summary>
    public const string Temple = "TUH";

    private const int MostNamed = 5;

    private static readonly (string Corpus, string FileNames)[] Known =
    [
        (Eegmmidb, @"S\d{3}R\d{2}"),
        (Siena, @"PNO?\d{1,2}-\d+"),
        (ChbMit, @"chb\d{2}[a-z]?_\d{2}"),
        (Shhs, @"shhs[12]-\d{6}"),
        (GraspAndLift, @"subj\d+_series\d+"),
        (BciCompetition, "BCICIV_(?:calib|eval)_ds1[a-g]"),
        (Temple, @"[a-z0-9]{8}_s\d{2,3}_[at]\d{2,3}|aaa[a-z]{5}_\d+|(?:bckg|gped|pled|spsw)_\d{3}_a"),
    ];

    /// <summary>What to tell of a test on <paramref name="tested"/>, whose corpus is recognised by its files' names.</summary>
    public string Caveat(IReadOnlyList<PreparedRecording> tested)
    {
        var findings = new List<string>();
        foreach (var (corpus, fileNames) in Known)
        {
            var own = Corpora.Where(name => name.StartsWith(corpus, StringComparison.Ordinal)).ToList();
            var pattern = new Regex($"(?<![a-z0-9])(?:{fileNames})(?![a-z0-9])", RegexOptions.IgnoreCase);
            var subjects = tested.Where(each => pattern.IsMatch(each.Id)).Select(each => each.Subject).Distinct().ToList();
            if (own.Count > 0 && subjects.Count > 0)
            {
                var named = string.Join(", ", subjects.Take(MostNamed)) + (subjects.Count > MostNamed ? ", ..." : "");
                findings.Add(
                    $"{Model} was pretrained on {string.Join(", ", own)}, and by their files' names the test subjects {named} "
                        + "come from there.");
            }
        }

        if (findings.Count > 0)
        {
            return $"{string.Join(' ', findings)} It may have seen them, which would flatter it.";
        }

        return $"The subjects that {Model}'s authors pretrained on are unknown; its scores hold only if the test subjects are "
            + $"not from {string.Join(", ", Corpora)}.";
    }
}
