using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Datasets.Windows;

/// <summary>
/// Windows of a store, for a loop of your own. With a montage, a sample is a window of those channels; without one, each channel
/// of each window is a sample. <see cref="Batch.Targets"/> holds the classes, numeric labels as float32, or −1
/// without labels.
/// </summary>
/// <remarks>
/// The loop disposes for you: a batch, and every tensor made while it is the current one, is disposed when the loop moves on or
/// ends. Keep a tensor with <c>MoveToOuterDisposeScope()</c>. The loop must stay on one thread, so do not await in it.
/// </remarks>
public sealed class WindowSet
{
    private readonly List<LabelledWindow> windows;
    private readonly IReadOnlyList<string>? montage;
    private readonly int windowSamples;

    internal WindowSet(IEnumerable<LabelledWindow> windows, int windowSamples, IReadOnlyList<string>? montage)
    {
        this.windowSamples = windowSamples;
        this.montage = montage;
        this.windows = [.. montage is null ? windows.SelectMany(EachChannel) : windows];
    }

    /// <summary>The number of samples.</summary>
    public int Count => windows.Count;

    /// <summary>The classes' names, in the order of their indices; none without labels.</summary>
    public IReadOnlyList<string> Classes { get; internal init; } = [];

    internal bool IsNumeric { get; init; }

    /// <summary>Where a sample comes from, by its place in <see cref="InOrder"/>.</summary>
    public WindowInfo this[int index]
    {
        get
        {
            var window = windows[index].Window;
            var channel = window.Channel is { } only ? window.Recording.Entry.Channels[only].Label : null;
            return new WindowInfo(window.Recording.Subject, window.Recording.Id, window.OnsetS, channel);
        }
    }

    /// <summary>
    /// Every sample once, in an order drawn from <paramref name="seed"/>: give each epoch another. The last batch may be smaller.
    /// Tensors are on <paramref name="device"/>, by default the CPU.
    /// </summary>
    public IEnumerable<Batch> Shuffled(int batchSize, int seed, Device? device = null)
    {
        var random = new RandomSource(seed);
        return Read(random.Derive("order").Permutation(Count), batchSize, random, device);
    }

    /// <summary>Every sample once, recording by recording. The last batch may be smaller.</summary>
    public IEnumerable<Batch> InOrder(int batchSize, Device? device = null) =>
        Read(Enumerable.Range(0, Count), batchSize, new RandomSource(0), device);

    private static IEnumerable<LabelledWindow> EachChannel(LabelledWindow labelled) =>
        labelled.Window.Channel is not null
            ? [labelled]
            : Enumerable
                .Range(0, labelled.Window.Recording.Entry.Channels.Count)
                .Select(channel => labelled with { Window = labelled.Window with { Channel = channel } });

    private IEnumerable<Batch> Read(IEnumerable<int> order, int batchSize, RandomSource random, Device? device) =>
        ScopedBatches
            .Read(order.Select(index => SampleOf(windows[index])), batchSize, windowSamples, montage, random, device)
            .Select(batch => IsNumeric ? batch with { Targets = NumbersOf(batch.Targets) } : batch);

    private static Tensor NumbersOf(Tensor bits) =>
        tensor(bits.cpu().data<long>().Select(BitConverter.Int64BitsToDouble).ToArray(), bits.shape, float32, bits.device);

    private Sample SampleOf(LabelledWindow labelled)
    {
        var window = labelled.Window;
        var channels = window.Channel is { } only ? [only] : window.Recording.FindChannels(montage);

        // A sample's targets are integers, so a number travels as its bits.
        var target = IsNumeric ? BitConverter.DoubleToInt64Bits(labelled.Value) : labelled.Label;
        return new Sample(window.Recording, channels, [window.First], [target]);
    }
}
