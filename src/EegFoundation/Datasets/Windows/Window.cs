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

    /// <summary>The places of each recording's windows, or of each channel's where windows have one, gaps or not.</summary>
    public static IEnumerable<Range> Series(IReadOnlyList<Window> windows)
    {
        for (int start = 0, next = 1; next <= windows.Count; next++)
        {
            if (next == windows.Count || !windows[next].SharesSignalWith(windows[start]))
            {
                yield return start..next;
                start = next;
            }
        }
    }

    private bool SharesSignalWith(Window other) => ReferenceEquals(Recording, other.Recording) && Channel == other.Channel;

    private bool Follows(Window before, int samples) =>
        SharesSignalWith(before) && Math.Abs(((OnsetS - before.OnsetS) * Recording.RateHz) - samples) <= 1;
}

/// <summary>A window and the index of its class.</summary>
internal readonly record struct LabelledWindow(Window Window, int Label)
{
    /// <summary>
    /// The label of a window that has signal but no class. It gives context, and stays out of losses and metrics.
    /// </summary>
    public const int Unscored = -1;

    /// <summary>The label, where labels are numbers. <see cref="Label"/> is then 0 for every scored window.</summary>
    public double Value { get; init; }

    public bool IsScored => Label != Unscored;
}
