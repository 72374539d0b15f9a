using EegFoundation.Recordings;
using EegFoundation.Recordings.Labels;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Evaluation.Sleep;

/// <summary>
/// The usual measures of a night, from lights off to lights on; where those are not marked, the hypnogram's ends stand for them.
/// Unscored epochs are neither sleep nor wake. A measure that needs sleep, or REM, is null without it, and so is one
/// that a coarse scoring, such as Wake, NREM and REM, cannot tell.
/// </summary>
public sealed class SleepMeasures
{
    private const double PersistentMinutes = 10,
        SorempMinutes = 15,
        Slack = 1e-9;

    private const string Wake = nameof(SleepStage.W),
        Rem = nameof(SleepStage.REM);

    private readonly List<(string Stage, double? Share)> shares;
    private readonly bool isCoarse;
    private readonly bool tellsRem;

    /// <summary>Measures a scored or a predicted night.</summary>
    public SleepMeasures(Hypnogram night)
        : this(night.ToGrid(), SleepStages.Names) { }

    internal SleepMeasures(StageGrid night)
        : this(night, night.IsCoarse ? CoarseStages.InOrder(night.Stages) : SleepStages.Names) { }

    /// <summary><paramref name="scheme"/> has the stages that the night could have had.</summary>
    internal SleepMeasures(StageGrid night, IReadOnlyList<string> scheme)
    {
        var (stages, minutes) = (night.InBed(), night.EpochS / 60);
        (isCoarse, tellsRem) = (scheme.Any(CoarseStages.Includes), !scheme.Contains(CoarseStages.Sleep));
        (TimeInBedMin, TotalSleepMin) = (stages.Count * minutes, stages.Count(IsSleep) * minutes);
        UnscoredMin = stages.Count(stage => stage is null) * minutes;
        double? Share(string stage) => TotalSleepMin > 0 ? stages.Count(other => other == stage) * minutes / TotalSleepMin : null;
        shares = tellsRem ? [.. scheme.Union([Rem]).Where(IsSleep).Select(stage => (stage, Share(stage)))] : [];
        StageShares = shares
            .Where(entry => entry.Share is not null && !CoarseStages.Includes(entry.Stage))
            .ToDictionary(entry => Enum.Parse<SleepStage>(entry.Stage), entry => entry.Share!.Value);
        if (stages.FindIndex(IsSleep) is not (>= 0 and var first))
        {
            return;
        }

        SleepLatencyMin = first * minutes;
        WasoMin = stages[first..stages.FindLastIndex(IsSleep)].Count(stage => stage == Wake) * minutes;
        RemLatencyMin = stages.IndexOf(Rem) is >= 0 and var rem ? (rem - first) * minutes : null;
        var lightenings = stages
            .Zip(stages.Skip(1))
            .Count(step => IsSleep(step.First) && step.First != step.Second && step.Second is Wake or nameof(SleepStage.N1));
        FragmentationIndex = isCoarse ? null : lightenings / (TotalSleepMin / 60);
        for (int epoch = 0, run = 0; epoch < stages.Count && PersistentSleepLatencyMin is null; epoch++)
        {
            run = IsSleep(stages[epoch]) ? run + 1 : 0;
            PersistentSleepLatencyMin = run * minutes >= PersistentMinutes - Slack ? (epoch + 1 - run) * minutes : null;
        }
    }

    /// <summary>Minutes from lights off to lights on.</summary>
    public double TimeInBedMin { get; }

    /// <summary>Minutes in any stage of sleep.</summary>
    public double TotalSleepMin { get; }

    /// <summary>Minutes without a stage. The other measures are doubtful where there are many.</summary>
    public double UnscoredMin { get; }

    /// <summary>Total sleep as a share of the time in bed, from 0 to 1.</summary>
    public double Efficiency => TotalSleepMin == 0 ? 0 : TotalSleepMin / TimeInBedMin;

    /// <summary>Minutes of wake between the first and the last sleep epoch.</summary>
    public double? WasoMin { get; }

    /// <summary>The share of total sleep of N1, N2, N3 and REM, where the scoring tells them; empty without sleep.</summary>
    public IReadOnlyDictionary<SleepStage, double> StageShares { get; }

    /// <summary>Minutes from lights off to the first sleep epoch.</summary>
    public double? SleepLatencyMin { get; }

    /// <summary>Minutes from the first sleep epoch to the first REM epoch.</summary>
    public double? RemLatencyMin { get; }

    /// <summary>Minutes from lights off to the first 10 minutes of unbroken sleep.</summary>
    public double? PersistentSleepLatencyMin { get; }

    /// <summary>Changes from sleep to wake, and from N2, N3 or REM to N1, for each hour of sleep.</summary>
    public double? FragmentationIndex { get; }

    /// <summary>Whether REM came within 15 minutes of sleep onset: a sleep-onset REM period.</summary>
    public bool Soremp => RemLatencyMin <= SorempMinutes + Slack;

    /// <summary>Measures the scoring in a label file or in a recording's own annotations, in five stages or fewer.</summary>
    /// <exception cref="EegFoundationException">The file cannot be read, or holds no sleep stages.</exception>
    public static SleepMeasures Read(string path, LabelFileOptions? options = null) => new(StageGrid.Read(path, options));

    /// <summary>A line for each measure.</summary>
    public override string ToString() => string.Join('\n', Lines().Select(line => $"{line.Name,-28} {line.Value}"));

    internal IEnumerable<(string Name, string Value)> Lines()
    {
        const string Untold = "needs finer stages";
        static string Show(double? value, string unit = " min") => value is null ? "none" : Invariant($"{value:0.0}{unit}");
        return
        [
            ("time in bed", Show(TimeInBedMin)),
            ("total sleep", Show(TotalSleepMin)),
            ("unscored", Show(UnscoredMin)),
            ("efficiency", Show(100 * Efficiency, "%")),
            ("wake after sleep onset", Show(WasoMin)),
            ("sleep latency", Show(SleepLatencyMin)),
            ("latency to persistent sleep", Show(PersistentSleepLatencyMin)),
            ("REM latency", tellsRem ? Show(RemLatencyMin) : Untold),
            ("SOREMP", !tellsRem ? Untold : Soremp ? "yes" : "no"),
            ("fragmentation index", isCoarse ? Untold : Show(FragmentationIndex, " an hour")),
            .. shares.Select(entry => ($"{entry.Stage} share", Show(100 * entry.Share, "%"))),
        ];
    }

    private static bool IsSleep(string? stage) => StageGrid.IsSleep(stage);
}
