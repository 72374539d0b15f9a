namespace EegFoundation.Training.Monitors;

/// <summary>
/// Keeps the monitors under a tenth of a run. Work is counted in forward passes of one window, and never timed, so the same
/// run always measures the same.
/// </summary>
/// <param name="Training">The run's length and batch.</param>
/// <param name="Ranks">The processes that share each step, and wait while one of them measures.</param>
/// <param name="Recordings">The recordings that are pretrained on.</param>
/// <param name="Validates">Whether there is a validation loss to measure.</param>
internal sealed record MonitorBudget(TrainingOptions Training, int Ranks, int Recordings, bool Validates)
{
    // One view, forward and backward. Most tasks do more, which leaves the monitors a smaller share still.
    private const int PassesPerSample = 3;

    // Well below a tenth, since a step on masked windows can cost less than is counted.
    private const double Share = 0.06;

    // Measuring more often is worth more than windows beyond the first figure. Below the second, RankMe would look collapsed.
    private const int AmpleWindows = 256, FewestWindows = 32, WindowsPerViewed = 4;

    /// <summary>The passes that each of kNN's windows costs; 0 without kNN.</summary>
    public double KnnPasses { get; init; }

    /// <summary>Whether monitors were passed in code.</summary>
    public bool HasOwnMonitors { get; init; }

    /// <summary>The options with all that was left out set to the most that the run affords.</summary>
    public MonitorOptions Settle(MonitorOptions options)
    {
        var affordable = Share * PassesPerSample * Training.Steps * Training.BatchSize / Ranks;
        var choices = FromMostToLeast(options.UpTo).ToList();
        var least = options.AsksForSomething() || HasOwnMonitors ? choices[^1] : choices[^1] with { Times = 0 };
        return options.FilledFrom(choices.Find(amounts => Passes(options.FilledFrom(amounts)) <= affordable) ?? least);
    }

    private static IEnumerable<MonitorLimits> FromMostToLeast(MonitorLimits amounts)
    {
        yield return amounts;
        while (Halved(amounts, AmpleWindows, fewestViews: 4) != amounts)
        {
            amounts = Halved(amounts, AmpleWindows, fewestViews: 4);
            yield return amounts;
        }

        while (amounts.Times > 1)
        {
            amounts = amounts with { Times = amounts.Times * 3 / 4 };
            yield return amounts;
        }

        while (Halved(amounts, FewestWindows, fewestViews: 2) != amounts)
        {
            amounts = Halved(amounts, FewestWindows, fewestViews: 2);
            yield return amounts;
        }
    }

    private static MonitorLimits Halved(MonitorLimits amounts, int fewestWindows, int fewestViews)
    {
        static int Half(int count, int fewest) => Math.Max(count / 2, Math.Min(count, fewest));
        return amounts with
        {
            Windows = Half(amounts.Windows, fewestWindows),
            ViewedWindows = Half(amounts.ViewedWindows, fewestWindows / WindowsPerViewed),
            Views = Half(amounts.Views, fewestViews),
        };
    }

    private double Passes(MonitorOptions options)
    {
        var identity = FingerprintMonitor.WindowsRead(Recordings, options.Windows);
        var validation = Validates ? Math.Max(options.Windows, Training.BatchSize) : 0;
        var knn = 2 * KnnPasses * options.Windows;
        var each = options.Windows + (options.ViewedWindows * options.Views) + identity + validation + knn;

        // The identity is measured once more, on the untrained encoder.
        return options.Times == 0 ? 0 : (Math.Min(options.Times, Training.Steps) * each) + identity;
    }
}
