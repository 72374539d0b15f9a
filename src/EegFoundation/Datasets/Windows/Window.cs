namespace EegFoundation.Datasets.Windows;

/// <summary>Where a window starts: as a stored sample, and in seconds from the recording's start.</summary>
internal readonly record struct Window(PreparedRecording Recording, long First, double OnsetS)
{
    /// <summary>The one channel that it covers; null for all.</summary>
    public int? Channel { get; init; }

    /// <summary>
    /// For each window, the run that it is in: neighbours in the list that follow one another without a break in time.
    /// </summary>
    public static Range[] Runs(IReadOnlyList<Window> windows, int samples)
    {
        var runs = new Range[windows.Count];
        for (int start = 0, next = 1; next <= windows.Count; next++)
        {
            if (next == windows.Count || !windows[next].Follows(windows[next - 1], samples))
            {
                runs.AsSpan(start..next).Fill(start..next);
                start = next;
            }
        }

        return runs;
    }

    private bool Follows(Window before, int samples) =>
        ReferenceEquals(Recording, before.Recording)
        && Channel == before.Channel
        && Math.Abs(((OnsetS - before.OnsetS) * Recording.RateHz) - samples) <= 1;
}

/// <summary>A window and the index of its class.</summary>
internal readonly record struct LabelledWindow(Window Window, int Label)
{
    /// <summary>
    /// The label of a window that has signal but no class. It gives context, and stays out of losses and metrics.
    /// </summary>
    public const int Unscored = -1;

    public bool IsScored => Label != Unscored;
}
