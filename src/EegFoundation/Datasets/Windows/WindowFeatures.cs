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
    /// <paramref name="features"/> maps [batch, channels, samples] to [batch, ...]. The result, on the CPU, has a row a window.
    /// </summary>
    public Tensor Compute(IReadOnlyList<Window> windows, Func<Tensor, Tensor> features, string? stage = null)
    {
        using var noGradient = no_grad();
        using var scope = NewDisposeScope();
        var meter = stage is null ? null : new ProgressMeter(Context, stage, windows.Count);
        var runs = SequenceLength > 1 ? Window.Runs(windows, WindowSamples) : null;
        Tensor? result = null;
        for (var done = 0; done < windows.Count;)
        {
            Context.Cancellation.ThrowIfCancellationRequested();
            using var batchScope = NewDisposeScope();
            var count = runs is null ? BatchSize(windows, done) : Math.Min(SequenceLength, runs[done].End.Value - done);
            var rows = features(Read([.. Enumerable.Range(done, count).Select(index => windows[index])]));
            result ??= empty([windows.Count, .. rows.shape[1..]], rows.dtype).MoveToOuterDisposeScope();
            result.narrow(0, done, count).copy_(rows.narrow(0, 0, count));
            done += count;
            meter?.Report(done);
        }

        return (result ?? empty(0, 0)).MoveToOuterDisposeScope();
    }

    private int BatchSize(IReadOnlyList<Window> windows, int first)
    {
        var recording = windows[first].Recording;
        var most = Math.Clamp(ValuesPerBatch / (Channels(windows[first]).Length * WindowSamples), 1, windows.Count - first);
        return Enumerable.Range(first, most).TakeWhile(index => ReferenceEquals(windows[index].Recording, recording)).Count();
    }

    private int[] Channels(Window window) => window.Channel is { } only ? [only] : window.Recording.FindChannels(Montage);

    private Tensor Read(Window[] windows)
    {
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
