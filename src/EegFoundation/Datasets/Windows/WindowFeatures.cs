using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Datasets.Windows;

/// <summary>Runs a function over windows of one length, in batches that never mix recordings, and without gradients.</summary>
internal sealed record WindowFeatures(int WindowSamples, IReadOnlyList<string>? Montage, Device Device, RunContext Context)
{
    // Small enough for the activations to stay in the processor's cache.
    private const int ValuesPerBatch = 64 * 3000;

    /// <summary>
    /// <paramref name="features"/> maps [batch, channels, samples] to [batch, ...]. The result, on the CPU, has a row a window.
    /// </summary>
    public Tensor Compute(IReadOnlyList<Window> windows, Func<Tensor, Tensor> features, string? stage = null)
    {
        using var noGradient = no_grad();
        using var scope = NewDisposeScope();
        var meter = stage is null ? null : new ProgressMeter(Context, stage, windows.Count);
        Tensor? result = null;
        for (var done = 0; done < windows.Count;)
        {
            Context.Cancellation.ThrowIfCancellationRequested();
            using var batchScope = NewDisposeScope();
            using var host = Read(windows, done);
            var rows = features(host.Signals(0, host.Count, Device).squeeze(1));
            result ??= empty([windows.Count, .. rows.shape[1..]], rows.dtype).MoveToOuterDisposeScope();
            result.narrow(0, done, host.Count).copy_(rows);
            done += host.Count;
            meter?.Report(done);
        }

        return (result ?? empty(0, 0)).MoveToOuterDisposeScope();
    }

    private HostBatch Read(IReadOnlyList<Window> windows, int first)
    {
        var recording = windows[first].Recording;
        var channels = recording.FindChannels(Montage);
        var most = Math.Clamp(ValuesPerBatch / (channels.Length * WindowSamples), 1, windows.Count - first);
        var samples = Enumerable.Range(first, most).Select(index => windows[index])
            .TakeWhile(window => ReferenceEquals(window.Recording, recording))
            .Select(window => new Sample(recording, channels, [window.First], []));
        return new HostBatch([.. samples], WindowSamples);
    }
}
