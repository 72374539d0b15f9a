using System.Diagnostics;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Datasets.Windows;

/// <summary>
/// Reads one process's share of each step's batch, the next one on another thread while this one goes backward. It does not
/// overlap a task's own code, since a collection that it starts could free a tensor that no scope holds in the middle of a call.
/// </summary>
internal sealed class BatchLoader(SampleSource source, RandomSource seed, int batchSize, Range share, Device device) : IDisposable
{
    private const int MostThreads = 4;
    private readonly Stopwatch waiting = new();
    private readonly CopyStream? copies = CopyStream.TryCreate(device);

    // On the CPU, the cores are busy with the backward pass.
    private readonly int threads = device.type == DeviceType.CPU ? 1 : Math.Min(MostThreads, Environment.ProcessorCount);

    // The stream may reuse a batch's memory only once all its kernels have ended, which the next step's read-back ensures.
    private readonly Queue<Tensor> lastUploads = [];
    private (int Step, Task<HostBatch> Batch)? ahead;

    /// <summary>How long its caller has waited for data.</summary>
    public TimeSpan Waited => waiting.Elapsed;

    /// <summary>The batch of <paramref name="step"/>, which the caller disposes.</summary>
    public HostBatch Take(int step)
    {
        if (ahead?.Step != step)
        {
            DropAhead();
            ReadWhile(step, () => { });
        }

        var batch = ahead!.Value.Batch;
        ahead = null;
        return batch.GetAwaiter().GetResult();
    }

    /// <summary>
    /// Reads a batch during <paramref name="work"/>, and copies it to a GPU that is still busy with that work. A fault
    /// waits until the batch is taken.
    /// </summary>
    public void ReadWhile(int step, Action work)
    {
        var (first, count) = share.GetOffsetAndLength(batchSize);
        var reading = Task.Run(() =>
            new HostBatch(
                [.. Enumerable.Range(first, count).Select(place => source.Draw(seed, ((long)step * batchSize) + place))],
                source.WindowSamples,
                threads));
        ahead = (step, reading);
        try
        {
            work();
        }
        finally
        {
            waiting.Start();
            Task.WaitAny(reading);
            waiting.Stop();
        }

        if (copies is not null && reading.IsCompletedSuccessfully)
        {
            lastUploads.Enqueue(reading.Result.Upload(copies));
            if (lastUploads.Count > 2)
            {
                lastUploads.Dequeue().Dispose();
            }
        }
    }

    public void Dispose()
    {
        DropAhead();
        while (lastUploads.TryDequeue(out var upload))
        {
            upload.Dispose();
        }
    }

    private void DropAhead()
    {
        if (ahead?.Batch is { IsCompletedSuccessfully: true } unused)
        {
            unused.Result.Dispose();
        }

        ahead = null;
    }
}
