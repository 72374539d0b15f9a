using EegFoundation.Evaluation;
using EegFoundation.Experiments.Sweeps;

namespace EegFoundation.Experiments;

/// <summary>One run of a sweep.</summary>
/// <param name="Setting">The value of each varied key, as it was written.</param>
/// <param name="Seed">The run's seed.</param>
/// <param name="Folder">Its run folder.</param>
/// <param name="Result">Its scores, beside those of its baselines.</param>
public sealed record SweepRun(IReadOnlyDictionary<string, string> Setting, int Seed, string Folder, EvaluationResult Result);

/// <summary>The runs of a sweep, all under one split.</summary>
public sealed class SweepResult
{
    internal SweepResult(IReadOnlyList<SweepRun> runs) => Runs = runs;

    /// <summary>By setting, in the order in which the values were given, and then by seed.</summary>
    public IReadOnlyList<SweepRun> Runs { get; }

    /// <summary>The table: for each setting, the primary classifier and its baselines, over the seeds.</summary>
    public override string ToString() => new SweepTable(Runs).ToString();
}
