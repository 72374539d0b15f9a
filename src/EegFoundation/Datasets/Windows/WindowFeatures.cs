using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Datasets.Windows;

/// <summary>Runs a function over windows of one length, in batches that never mix recordings, and without gradients.</summary>
internal sealed record WindowFeatures(int WindowSamples, IReadOnlyList<string>? Montage, Device Device, RunContext Context)
{
    // On the CPU, small enough for the activations to stay in its cache. A GPU needs more work for each kernel that it starts.
    private int ValuesPerBatch => (Device.type == TorchSharp.DeviceType.CPU ? 64 : 512) * 3000;

    /// <summary>
    /// Above 1, the function gets that many neighbouring windows as one signal, padded where a gap comes first, and gives a row
    /// each.
    /// </summary>
    public int SequenceLength { get; init; } = 1;

    /// <summary>
    /// Whether windows that would be scaled one by one keep their amplitude. A baseline that measures amplitude needs that.
    /// </summary>
    public bool KeepsAmplitude { get; init; }

    /// <summary>
    /// <paramref name="features"/> maps [batch, channels, samples] to [batch, ...]. The result, on the CPU, has a row a window.
    /// </summary>
    public Tensor Compute(IReadOnlyList<Window> windows, Func<Tensor, Tensor> features, string? stage = null)
    {
        using var scope = NewDisposeScope();
        var meter = stage is null ? null : new ProgressMeter(Context, stage, windows.Count);
        Tensor? result = null;
        ForEachBatch(windows, features, (first, rows) =>
        {
            result ??= empty([windows.Count, .. rows.shape[1..]], rows.dtype).MoveToOtherDisposeScope(scope);
            result.narrow(0, first, rows.shape[0]).copy_(rows);
            meter?.Report(first + rows.shape[0]);
        });
        return (result ?? empty(0, 0)).MoveToOuterDisposeScope();
    }

    /// <summary>
    /// The same without keeping anything: <paramref name="take"/> gets the place of each batch's first window, and its rows.
    /// </summary>
    public void ForEachBatch(IReadOnlyList<Window> windows, Func<Tensor, Tensor> features, Action<int, Tensor> take)
    {
        using var noGradient = no_grad();
        var runs = SequenceLength > 1 ? Window.Runs(windows, WindowSamples) : null;
        for (var done = 0; done < windows.Count;)
        {
            Context.Cancellation.ThrowIfCancellationRequested();
            using var batchScope = NewDisposeScope();
            var count = runs is null ? BatchSize(windows, done) : Math.Min(SequenceLength, runs[done].End.Value - done);
            var rows = features(Read([.. Enumerable.Range(done, count).Select(index => windows[index])]));
            take(done, rows.narrow(0, 0, count));
            done += count;
        }
    }

    private int BatchSize(IReadOnlyList<Window> windows, int first)
    {
        var recording = windows[first].Recording;
        var most = Math.Clamp(ValuesPerBatch / (Channels(windows[first]).Length * WindowSamples), 1, windows.Count - first);
        return Enumerable.Range(first, most).TakeWhile(index => ReferenceEquals(windows[index].Recording, recording)).Count();
    }

    private int[] Channels(Window window) => window.Channel is { } only ? [only] : window.Recording.FindChannels(Montage);

    private bool IsUnbroken(Window[] windows) =>
        windows.Index().All(each =>
            each.Item.Channel == windows[0].Channel && each.Item.First == windows[0].First + ((long)each.Index * WindowSamples));

    // One read for the batch: with short windows, a read for each would cost more than their features.
    private Tensor ReadUnbroken(Window[] windows)
    {
        var stretch = new Sample(windows[0].Recording, Channels(windows[0]), [windows[0].First], []);
        using var host = new HostBatch([stretch], windows.Length * WindowSamples);
        return host.Signals(0, 1, Device).view(-1, windows.Length, WindowSamples).transpose(0, 1).contiguous();
    }

    private Tensor Read(Window[] windows)
    {
        if (KeepsAmplitude && windows[0].Recording.ScalesWindows)
        {
            var unscaled = windows[0].Recording with { ScalesWindows = false };
            windows = [.. windows.Select(window => window with { Recording = unscaled })];
        }

        if (SequenceLength == 1 && !windows[0].Recording.ScalesWindows && IsUnbroken(windows))
        {
            return ReadUnbroken(windows);
        }

        Sample Of(Window[] part) =>
            new(
                part[0].Recording,
                Channels(part[0]),
                [.. part.Select(window => window.First), .. Enumerable.Repeat(Sample.Padding, SequenceLength - part.Length)],
                []);
        using var host = new HostBatch([.. windows.Chunk(SequenceLength).Select(Of)], WindowSamples);
        return host.Signals(0, host.Count, Device).transpose(1, 2).flatten(2);
    }
}
