using System.Text.RegularExpressions;
using EegFoundation.Datasets;
using EegFoundation.Evaluation;
using EegFoundation.Models;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Experiments.Sweeps;

/// <summary>One setting with one seed, and its folder within the sweep's.</summary>
internal sealed partial record PlannedRun(
    SweepSetting Setting,
    ExperimentConfig Config,
    Store Store,
    StartingModel? Start,
    string SweepPath)
{
    private const int LongestName = 80;

    /// <summary>Named by its values, so that it is found again in a sweep that has more of them.</summary>
    public RunFolder Folder
    {
        get
        {
            var name = string.Concat(Setting.Overrides.Order(StringComparer.Ordinal).Select(setting => setting + "_"));
            var safe = string.Concat(UnsafeLetters().Replace(name, "-").Take(LongestName));
            var unique = safe == name ? name : $"{safe}{SweepFolder.Hash(name)}_";
            return new RunFolder(Path.Combine(SweepPath, Invariant($"{unique}seed={Config.Seed}")));
        }
    }

    private string Mark => Folder.In("finished");

    /// <summary>The result that its folder holds, if that is of this very config, data and start.</summary>
    public EvaluationResult? FindResult() =>
        File.Exists(Mark) && File.Exists(Folder.Results) && File.ReadAllText(Mark) == Fingerprint()
            ? EvaluationResult.Load(Folder.Results)
            : null;

    public void MarkUnfinished()
    {
        if (File.Exists(Mark))
        {
            File.Delete(Mark);
        }
    }

    public void MarkFinished() => AtomicFile.WriteText(Mark, Fingerprint());

    [GeneratedRegex("[^A-Za-z0-9_.=-]")]
    private static partial Regex UnsafeLetters();

    private string Fingerprint() =>
        SweepFolder.Hash(
            string.Join(
                '\n',
                [
                    Config.ToYaml(),
                    Start is null ? "" : Lineage.Checksum(Start.Model),
                    .. Store
                        .Recordings.Select(recording => recording.Entry)
                        .Select(entry => $"{entry.Key} {entry.Id} {entry.Subject} {entry.Dataset} {entry.Part} {entry.Label}"),
                ]));
}
