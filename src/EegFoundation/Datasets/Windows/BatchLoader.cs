using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Windows;

/// <summary>Reads one process's share of each step's batch, the next one in the background while this one trains.</summary>
internal sealed class BatchLoader(SampleSource source, RandomSource seed, int batchSize, int firstPlace, int count) : IDisposable
{
    private (int Step, Task<HostBatch> Batch)? ahead;

    /// <summary>The batch of <paramref name="step"/>, which the caller disposes.</summary>
    public HostBatch Take(int step)
    {
        var ready = ahead?.Step == step ? ahead.Value.Batch : null;
        if (ready is null)
        {
            Dispose();
        }

        ahead = null;
        var batch = ready?.GetAwaiter().GetResult() ?? Read(step);
        ahead = (step + 1, Task.Run(() => Read(step + 1)));
        return batch;
    }

    public void Dispose()
    {
        if (ahead?.Batch is { } unused)
        {
            // A fault in a batch that nobody will use is of no interest.
            Task.WaitAny(unused);
            (unused.IsCompletedSuccessfully ? unused.Result : null)?.Dispose();
            ahead = null;
        }
    }

    private HostBatch Read(int step) =>
        new(
            [.. Enumerable.Range(firstPlace, count).Select(place => source.Draw(seed, ((long)step * batchSize) + place))],
            source.WindowSamples);
}
