using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using static System.FormattableString;
using static TorchSharp.torch;

namespace EegFoundation.Training.Monitors;

/// <summary>
/// Measures how well the embedding tells which recording a window is from, and says when that is being learned.
/// </summary>
internal sealed class FingerprintMonitor
{
    public const string Column = "recording_identity";

    private const int MostRecordings = 16, FewestWindowsEach = 4;

    // People differ, so even an untrained encoder tells their recordings apart in part. The warning needs a rise as well,
    // unless the identity is so near 1 that it has no room to rise.
    private const double HighIdentity = 0.6, ClearRise = 0.15, NearCertain = 0.95;

    private readonly PretextTask task;
    private readonly UnlabelledSamples samples;
    private readonly RandomSource seed;
    private readonly PreparedRecording[] recordings;
    private readonly int windowsEach;
    private readonly double untrained;
    private bool hasWarned;

    private FingerprintMonitor(PretextTask task, UnlabelledSamples samples, int windows, RandomSource seed)
    {
        this.task = task;
        this.samples = samples;
        this.seed = seed;
        var order = seed.Derive("recordings").Permutation(samples.Recordings.Count);
        recordings = [.. order.Take(MostRecordings).Select(index => samples.Recordings[index])];
        windowsEach = Math.Max(FewestWindowsEach, windows / recordings.Length);
        untrained = Measure();
    }

    /// <summary>The monitor for a task that is still untrained, or null with a single recording.</summary>
    public static FingerprintMonitor? TryCreate(PretextTask task, UnlabelledSamples samples, int windows, RandomSource seed) =>
        samples.Recordings.Count > 1 ? new FingerprintMonitor(task, samples, windows, seed) : null;

    /// <summary>The most windows that one measurement embeds.</summary>
    public static int WindowsRead(int recordings, int windows) =>
        recordings > 1 ? Math.Max(windows, FewestWindowsEach * Math.Min(recordings, MostRecordings)) : 0;

    public double Measure()
    {
        using var scope = NewDisposeScope();
        using var noGradient = no_grad();
        task.eval();
        return EmbeddingQuality.RecordingIdentity(stack(recordings.Select(Embed)));
    }

    /// <summary>The warning that <paramref name="identity"/> calls for, once in a run; otherwise null.</summary>
    public string? Warning(double identity, int stepsDone, bool isGrouped)
    {
        if (hasWarned || identity < Math.Clamp(untrained + ClearRise, HighIdentity, NearCertain))
        {
            return null;
        }

        hasWarned = true;
        return Invariant($"the encoder is learning which recording a window is from: at step {stepsDone}, {Column} is ")
            + Invariant($"{identity:0.00} (untrained: {untrained:0.00}). Such features carry over badly to other amplifiers. ")
            + (isGrouped ? "" : "If the task compares windows with one another, set training.group_size. ")
            + "The augmentations narrow-lines, noise-floor and filter-edges hide an amplifier's marks.";
    }

    // [windows, width]
    private Tensor Embed(PreparedRecording recording, int index)
    {
        const int WindowsAtOnce = 32;
        var parts = new List<Tensor>();
        foreach (var numbers in Enumerable.Range(index * windowsEach, windowsEach).Chunk(WindowsAtOnce))
        {
            using var scope = NewDisposeScope();
            using var host = new HostBatch(
                [.. numbers.Select(number => samples.DrawFrom(recording, seed.Derive(number)))],
                samples.WindowSamples);
            var windows = host.Signals(0, host.Count, task.Device()).select(1, 0).narrow(1, 0, task.Result.Channels);
            parts.Add(task.Result.Embed(windows).cpu().MoveToOuterDisposeScope());
        }

        return cat(parts);
    }
}
