using System.Buffers;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using EegFoundation.Preprocessing;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Datasets.Windows;

/// <summary>Samples read into managed memory. Reading makes no tensor, so any thread can do it.</summary>
internal sealed class HostBatch : IDisposable
{
    private const double MicrovoltsInSpread = 25;

    // A target travels among floats as two digits of this base, each of which a float holds exactly.
    private const long TargetBase = 1 << 24;
    private readonly IReadOnlyList<Sample> samples;
    private readonly int length;
    private readonly float[] values; // [samples, windows, channels, length]
    private readonly float[]?[] divisors; // of each sample's first window, where windows are scaled one by one

    private Tensor? uploaded;

    public HostBatch(IReadOnlyList<Sample> samples, int windowSamples, int threads = 1)
    {
        this.samples = samples;
        length = windowSamples;
        divisors = new float[samples.Count][];
        values = ArrayPool<float>.Shared.Rent(checked(samples.Count * WindowCount * WindowSize));
        if (threads == 1)
        {
            for (var index = 0; index < samples.Count; index++)
            {
                Read(index);
            }

            return;
        }

        try
        {
            Parallel.For(0, samples.Count, new ParallelOptions { MaxDegreeOfParallelism = threads }, Read);
        }
        catch (AggregateException faults)
        {
            ExceptionDispatchInfo.Throw(faults.InnerExceptions[0]);
        }
    }

    public int Count => samples.Count;

    private int WindowCount => samples[0].Firsts.Length;

    private int WindowSize => samples[0].Channels.Length * length;

    private int SignalValues => Count * WindowCount * WindowSize;

    /// <summary>Copies the batch to a GPU while it works. The result holds that memory until the caller disposes it.</summary>
    public Tensor Upload(CopyStream stream)
    {
        using var scope = NewDisposeScope();
        uploaded = stream.Copy(Joined()).DetachFromDisposeScope();
        return uploaded.alias().DetachFromDisposeScope();
    }

    /// <summary>[count, windows, channels, samples]</summary>
    public Tensor Signals(int first, int count, Device device)
    {
        if (uploaded is not null)
        {
            return uploaded.narrow(0, 0, SignalValues).view(Count, WindowCount, -1, length).narrow(0, first, count);
        }

        var signals = empty([count, WindowCount, samples[0].Channels.Length, length], ScalarType.Float32);
        MemoryMarshal
            .AsBytes(values.AsSpan(first * WindowCount * WindowSize, count * WindowCount * WindowSize))
            .CopyTo(signals.bytes);
        return signals.to(device);
    }

    public Batch ToBatch(int first, int count, IReadOnlyList<string>? montage, BatchRandom random, Device device)
    {
        var (targets, microvolts) = device.type == DeviceType.CPU ? NotesOnHost(first, count) : NotesOn(device, first, count);
        return new Batch(
            Signals(first, count, device).unbind(1),
            targets.reshape(count, -1).squeeze(1),
            microvolts.reshape(count, -1, 1),
            samples[first].Recording.RateHz,
            montage,
            random);
    }

    public void Dispose()
    {
        uploaded?.Dispose();
        ArrayPool<float>.Shared.Return(values);
    }

    // A silent channel has a tiny divisor, and must not get a huge microvolt from it.
    private IEnumerable<float> Microvolts(Sample sample, int index)
    {
        var stored = sample.Channels.Select(channel => Microvolt(sample.Recording.Entry.Channels[channel]));
        return divisors[index] is { } own ? stored.Select((microvolt, row) => Math.Min(1, microvolt / own[row])) : stored;
    }

    private static float Microvolt(PreparedChannel channel) =>
        (float)((channel.Unit == "uV" ? 1 : channel.Spread / MicrovoltsInSpread) / channel.Scale);

    private void Read(int index)
    {
        var sample = samples[index];
        for (var window = 0; window < WindowCount; window++)
        {
            var first = sample.Firsts[window];
            var destination = values.AsSpan(((index * WindowCount) + window) * WindowSize, WindowSize);
            if (first == Sample.Padding)
            {
                destination.Clear();
                continue;
            }

            sample.Recording.Read(sample.Channels, first, destination);
            if (sample.Reference.Length > 0)
            {
                Recombination.Subtract(sample, first, destination);
            }

            if (sample.Recording.ScalesWindows)
            {
                var own = new float[sample.Channels.Length];
                for (var row = 0; row < own.Length; row++)
                {
                    own[row] = WindowScaler.Scale(destination.Slice(row * length, length));
                }

                divisors[index] ??= own;
            }
        }
    }

    private (Tensor Targets, Tensor Microvolts) NotesOnHost(int first, int count)
    {
        var part = samples.Skip(first).Take(count).ToList();
        var microvolts = part.SelectMany((sample, index) => Microvolts(sample, first + index));
        return (tensor(part.SelectMany(sample => sample.Targets).ToArray()), tensor(microvolts.ToArray()));
    }

    private (Tensor Targets, Tensor Microvolts) NotesOn(Device device, int first, int count)
    {
        uploaded ??= Joined().to(device).DetachFromDisposeScope();
        var notes = uploaded.narrow(0, SignalValues, uploaded.shape[0] - SignalValues).view(Count, -1).narrow(0, first, count);
        var channels = samples[0].Channels.Length;
        var targets = samples[0].Targets.Length;
        var digits = notes.narrow(1, channels, 2 * targets).@long().chunk(2, 1);
        return (digits[0].add(digits[1], TargetBase), notes.narrow(1, 0, channels).contiguous());
    }

    // All that a device needs, for one transfer: the signals, and then each sample's microvolts, low digits and high digits.
    private Tensor Joined()
    {
        float[] notes =
        [
            .. samples.SelectMany((sample, index) => Microvolts(sample, index)
                .Concat(sample.Targets.Select(target => (float)(target % TargetBase)))
                .Concat(sample.Targets.Select(target => (float)(target / TargetBase)))),
        ];
        var joined = empty(SignalValues + notes.Length, ScalarType.Float32);
        var cells = MemoryMarshal.Cast<byte, float>(joined.bytes);
        values.AsSpan(0, SignalValues).CopyTo(cells);
        notes.CopyTo(cells[SignalValues..]);
        return joined;
    }
}
