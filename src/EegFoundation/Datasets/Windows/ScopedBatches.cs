using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Datasets.Windows;

/// <summary>Batches for a user's loop, each in a dispose scope that lasts until the next is asked for.</summary>
internal static class ScopedBatches
{
    public static IEnumerable<Batch> Read(
        IEnumerable<Sample> samples,
        int batchSize,
        int windowSamples,
        IReadOnlyList<string>? montage,
        RandomSource random,
        Device? device)
    {
        return batchSize >= 1
            ? Batches(device ?? CPU)
            : throw new EegFoundationException($"A batch needs at least one sample, not {batchSize}.");

        IEnumerable<Batch> Batches(Device target)
        {
            foreach (var (step, part) in samples.Chunk(batchSize).Index())
            {
                using var scope = NewDisposeScope();
                using var host = new HostBatch(part, windowSamples);
                var views = new BatchRandom(random.Derive("views").Derive(step), 0, part.Length, target);
                yield return host.ToBatch(0, part.Length, montage, views, target);
            }
        }
    }
}
