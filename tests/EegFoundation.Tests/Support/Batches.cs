using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Support;

internal static class Batches
{
    public static long LiveTensors => DisposeScopeManager.Statistics.ThreadTotalLiveCount;

    /// <summary>A batch at 100 Hz whose unit is the microvolt.</summary>
    public static Batch Of(Tensor signals, params string[] montage) =>
        Batch.FromSignals(signals, 100, montage.Length > 0 ? montage : null);

    public static Batch Load(SampleSource source, int count, Device device, out List<Sample> samples)
    {
        samples = [.. Enumerable.Range(0, count).Select(number => source.Draw(new RandomSource(0), number))];
        using var host = new HostBatch(samples, source.WindowSamples);
        return host.ToBatch(0, count, source.Channels.Montage, new BatchRandom(new RandomSource(0), 0, count, device), device);
    }
}
