using EegFoundation.PretextTasks;

namespace EegFoundation.Training;

internal static class Schedules
{
    /// <summary>A linear rise that reaches the full rate on the warm-up's last step, then half a cosine.</summary>
    public static double LearningRate(TrainingOptions options, int step)
    {
        var warmup = (int)Math.Round(options.WarmupShare * options.Steps);
        return options.LearningRate
            * (
                step < warmup
                    ? (step + 1.0) / warmup
                    : new TrainingStep(step - warmup, options.Steps - warmup).Cosine(1, options.FinalRateShare));
    }

    public static double WeightDecay(TrainingOptions options, TrainingStep step, bool inEncoder) =>
        (inEncoder ? null : options.HeadWeightDecay)
        ?? step.Cosine(options.WeightDecay, options.FinalWeightDecay ?? options.WeightDecay);

    /// <summary>Whether this is one of <paramref name="times"/> evenly spread steps, of which the run's last is one.</summary>
    public static bool IsDue(int stepsDone, int steps, int times) =>
        (long)stepsDone * times / steps > (stepsDone - 1L) * times / steps;
}
