using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using static System.FormattableString;

namespace EegFoundation.Training;

internal static class Schedules
{
    /// <summary>A linear rise that reaches the full rate on the warm-up's last step, then the schedule.</summary>
    public static double LearningRate(TrainingOptions options, int step)
    {
        var warmup = (int)Math.Round(options.WarmupShare * options.Steps);
        return options.LearningRate
            * (step < warmup ? (step + 1.0) / warmup : AfterWarmup(options, new(step - warmup, options.Steps - warmup)));
    }

    public static double WeightDecay(TrainingOptions options, TrainingStep step, bool inEncoder) =>
        (inEncoder ? null : options.HeadWeightDecay)
        ?? step.Cosine(options.WeightDecay, options.FinalWeightDecay ?? options.WeightDecay);

    /// <summary>Whether this is one of <paramref name="times"/> evenly spread steps, of which the run's last is one.</summary>
    public static bool IsDue(int stepsDone, int steps, int times) =>
        (long)stepsDone * times / steps > (stepsDone - 1L) * times / steps;

    private static double AfterWarmup(TrainingOptions options, TrainingStep progress)
    {
        if (options.Schedule is not { } schedule)
        {
            return progress.Cosine(1, options.FinalRateShare);
        }

        var factor = schedule.Factor(progress);
        return double.IsFinite(factor) && factor >= 0
            ? factor
            : throw new EegFoundationException(
                Invariant($"The schedule '{Registry.NameOf(schedule.GetType())}' gives the factor {factor} at step ")
                    + $"{progress.Index} after the warm-up; it must be finite, and 0 or more.");
    }
}
