namespace EegFoundation.PretextTasks;

/// <summary>A step's place in its run. Schedules are looked up from it, so they keep no state.</summary>
/// <param name="Index">Steps done before this one.</param>
/// <param name="Total">Steps in the run.</param>
public readonly record struct TrainingStep(int Index, int Total)
{
    /// <summary>The share of the run that is done, from 0 to just below 1.</summary>
    public double Share => (double)Index / Total;

    /// <summary>Half a cosine from <paramref name="start"/> to <paramref name="end"/> over the run.</summary>
    public double Cosine(double start, double end) => end + ((start - end) * (1 + Math.Cos(Math.PI * Share)) / 2);

    /// <summary>
    /// A straight line from <paramref name="start"/> to <paramref name="end"/> over the run's first <paramref name="share"/>.
    /// </summary>
    public double Ramp(double start, double end, double share) => Share >= share ? end : start + ((end - start) * Share / share);
}
