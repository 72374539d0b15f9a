using System.Buffers;
using System.Runtime.InteropServices;
using EegFoundation.Preprocessing;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Datasets.Windows;

/// <summary>Samples read into managed memory. Reading makes no tensor, so any thread can do it.</summary>
internal sealed class HostBatch : IDisposable
{
    private const double MicrovoltsInSpread = 25;
    private readonly IReadOnlyList<Sample> samples;
    private readonly int length;
    private readonly float[] values; // [samples, windows, channels, length]

    private Tensor? uploaded;

    public HostBatch(IReadOnlyList<Sample> samples, int windowSamples)
    {
        (this.samples, length) = (samples, windowSamples);
        values = ArrayPool<float>.Shared.Rent(checked(samples.Count * WindowCount * WindowSize));
        var rest = values.AsSpan();
        foreach (var sample in samples)
        {
            foreach (var first in sample.Firsts)
            {
                if (first == Sample.Padding)
                {
                    rest[..WindowSize].Clear();
                }
                else
                {
                    sample.Recording.Read(sample.Channels, first, rest[..WindowSize]);
                    if (sample.Reference.Length > 0)
                    {
                        Recombination.Subtract(sample, first, rest[..WindowSize]);
                    }
                }

                rest = rest[WindowSize..];
            }
        }
    }

    public int Count => samples.Count;

    private int WindowCount => samples[0].Firsts.Length;

    private int WindowSize => samples[0].Channels.Length * length;

    /// <summary>
    /// Copies the signals to a GPU while it works. The last batch's kernels have ended by then, as the stream needs, since
    /// <see cref="ToBatch"/> waits for the device at the start of each step.
    /// </summary>
    public void Upload(CopyStream stream)
    {
        using var scope = NewDisposeScope();
        uploaded = stream.Copy(Signals(0, Count, CPU)).DetachFromDisposeScope();
    }

    /// <summary>[count, windows, channels, samples]</summary>
    public Tensor Signals(int first, int count, Device device)
    {
        if (uploaded is not null)
        {
            return uploaded.narrow(0, first, count);
        }

        var signals = empty([count, WindowCount, samples[0].Channels.Length, length], ScalarType.Float32);
        MemoryMarshal
            .AsBytes(values.AsSpan(first * WindowCount * WindowSize, count * WindowCount * WindowSize))
            .CopyTo(signals.bytes);
        return signals.to(device);
    }

    public Batch ToBatch(int first, int count, IReadOnlyList<string>? montage, BatchRandom random, Device device)
    {
        var part = samples.Skip(first).Take(count).ToList();
        var microvolt = part.SelectMany(sample =>
            sample.Channels.Select(channel => Microvolt(sample.Recording.Entry.Channels[channel])));
        return new Batch(
            Signals(first, count, device).unbind(1),
            tensor(part.SelectMany(sample => sample.Targets).ToArray(), device: device).reshape(count, -1).squeeze(1),
            tensor(microvolt.ToArray(), device: device).reshape(count, -1, 1),
            part[0].Recording.RateHz,
            montage,
            random);
    }

    public void Dispose()
    {
        uploaded?.Dispose();
        ArrayPool<float>.Shared.Return(values);
    }

    private static float Microvolt(PreparedChannel channel) =>
        (float)((channel.Unit == "uV" ? 1 : channel.Spread / MicrovoltsInSpread) / channel.Scale);
}
