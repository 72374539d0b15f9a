using EegFoundation.Recordings;
using static System.FormattableString;

namespace EegFoundation.Evaluation.Sleep;

/// <summary>
/// The usual measures of a night, whose hypnogram must run from lights off to lights on. Unscored epochs are neither sleep nor
/// wake. A measure that needs sleep, or REM, is null without it.
/// </summary>
public sealed class SleepMeasures
{
    private const double PersistentMinutes = 10,
        SorempMinutes = 15,
        Slack = 1e-9;

    /// <summary>Measures a scored or a predicted night.</summary>
    public SleepMeasures(Hypnogram night)
    {
        var (stages, minutes) = (night.Stages.ToList(), night.EpochS / 60);
        (TimeInBedMin, TotalSleepMin) = (stages.Count * minutes, stages.Count(IsSleep) * minutes);
        UnscoredMin = stages.Count(stage => stage is null) * minutes;
        StageShares = Enum.GetValues<SleepStage>()
            .Where(stage => IsSleep(stage) && TotalSleepMin > 0)
            .ToDictionary(stage => stage, stage => stages.Count(other => other == stage) * minutes / TotalSleepMin);
        if (stages.FindIndex(IsSleep) is not (>= 0 and var first))
        {
            return;
        }

        SleepLatencyMin = first * minutes;
        WasoMin = stages[first..stages.FindLastIndex(IsSleep)].Count(stage => stage == SleepStage.W) * minutes;
        RemLatencyMin = stages.IndexOf(SleepStage.REM) is >= 0 and var rem ? (rem - first) * minutes : null;
        FragmentationIndex =
            stages
                .Zip(stages.Skip(1))
                .Count(step => IsSleep(step.First) && step.First != step.Second && step.Second is SleepStage.W or SleepStage.N1)
            / (TotalSleepMin / 60);
        for (int epoch = 0, run = 0; epoch < stages.Count && PersistentSleepLatencyMin is null; epoch++)
        {
            run = IsSleep(stages[epoch]) ? run + 1 : 0;
            PersistentSleepLatencyMin = run * minutes >= PersistentMinutes - Slack ? (epoch + 1 - run) * minutes : null;
        }
    }

    /// <summary>The length of the hypnogram, in minutes.</summary>
    public double TimeInBedMin { get; }

    /// <summary>Minutes of N1, N2, N3 and REM.</summary>
    public double TotalSleepMin { get; }

    /// <summary>Minutes without a stage. The other measures are doubtful where there are many.</summary>
    public double UnscoredMin { get; }

    /// <summary>Total sleep as a share of the time in bed, from 0 to 1.</summary>
    public double Efficiency => TotalSleepMin == 0 ? 0 : TotalSleepMin / TimeInBedMin;

    /// <summary>Minutes of wake between the first and the last sleep epoch.</summary>
    public double? WasoMin { get; }

    /// <summary>Each sleep stage's share of total sleep; empty without sleep.</summary>
    public IReadOnlyDictionary<SleepStage, double> StageShares { get; }

    /// <summary>Minutes from the start to the first sleep epoch.</summary>
    public double? SleepLatencyMin { get; }

    /// <summary>Minutes from the first sleep epoch to the first REM epoch.</summary>
    public double? RemLatencyMin { get; }

    /// <summary>Minutes from the start to the first 10 minutes of unbroken sleep.</summary>
    public double? PersistentSleepLatencyMin { get; }

    /// <summary>Changes from sleep to wake, and from N2, N3 or REM to N1, for each hour of sleep.</summary>
    public double? FragmentationIndex { get; }

    /// <summary>Whether REM came within 15 minutes of sleep onset: a sleep-onset REM period.</summary>
    public bool Soremp => RemLatencyMin <= SorempMinutes + Slack;

    /// <summary>A line for each measure.</summary>
    public override string ToString() => string.Join('\n', Lines().Select(line => $"{line.Name,-28} {line.Value}"));

    internal IEnumerable<(string Name, string Value)> Lines()
    {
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
            ("REM latency", Show(RemLatencyMin)),
            ("SOREMP", Soremp ? "yes" : "no"),
            ("fragmentation index", Show(FragmentationIndex, " an hour")),
            .. Enum.GetValues<SleepStage>()[1..]
                .Select(stage => ($"{stage} share", Show(TotalSleepMin > 0 ? 100 * StageShares[stage] : null, "%"))),
        ];
    }

    private static bool IsSleep(SleepStage? stage) => stage is not (null or SleepStage.W);
}
