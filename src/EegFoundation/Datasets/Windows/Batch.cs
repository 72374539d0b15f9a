using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Datasets.Windows;

/// <summary>
/// The windows of one training step, on the training device. The trainer, or the loop over a store's batches,
/// disposes its tensors and all made from them.
/// </summary>
public sealed record Batch
{
    internal Batch(
        IReadOnlyList<Tensor> windows,
        Tensor targets,
        Tensor microvolt,
        double rateHz,
        IReadOnlyList<string>? montage,
        BatchRandom random)
    {
        Windows = windows;
        Signals = windows[0];
        Targets = targets;
        Microvolt = microvolt;
        RateHz = rateHz;
        Montage = montage;
        Random = random;
    }

    /// <summary>Each sample's first window: <c>[batch, channels, samples]</c>.</summary>
    public Tensor Signals { get; init; }

    /// <summary>All windows that the task asked for, in order, each shaped like <see cref="Signals"/>.</summary>
    public IReadOnlyList<Tensor> Windows { get; private init; }

    /// <summary>What goes with each sample, such as its class or whether its windows lie close: <c>[batch]</c>, int64.</summary>
    public Tensor Targets { get; internal init; }

    /// <summary>
    /// The size of one microvolt in the scaled signal: <c>[batch, channels, 1]</c>. Where a channel's unit is no voltage, its
    /// interquartile range counts as 25 µV.
    /// </summary>
    public Tensor Microvolt { get; private init; }

    /// <summary>Samples a second.</summary>
    public double RateHz { get; }

    /// <summary>The channels' names, or null where each sample's channels were drawn at random.</summary>
    public IReadOnlyList<string>? Montage { get; private init; }

    /// <summary>The source of all chance in views and masks.</summary>
    public BatchRandom Random { get; }

    /// <summary>
    /// A batch of your own signals, <c>[batch, channels, samples]</c> in µV, for trying a task or an augmentation outside
    /// training. Its tensors belong to the caller's dispose scope.
    /// </summary>
    public static Batch FromSignals(Tensor signals, double rateHz, IReadOnlyList<string>? montage = null, int seed = 0) =>
        signals.shape is [var count, var channels, _]
            ? new Batch(
                [signals],
                zeros(count, ScalarType.Int64, signals.device),
                ones([count, channels, 1], device: signals.device),
                rateHz,
                montage,
                new BatchRandom(new RandomSource(seed), 0, (int)count, signals.device))
            : throw new EegFoundationException(
                $"Signals must be [batch, channels, samples], not [{string.Join(", ", signals.shape)}].");

    /// <summary>The same batch with one channel only.</summary>
    public Batch Channel(int index) =>
        this with
        {
            Signals = Signals.narrow(1, index, 1),
            Windows = [.. Windows.Select(window => window.narrow(1, index, 1))],
            Microvolt = Microvolt.narrow(1, index, 1),
            Montage = Montage is null ? null : [Montage[index]],
        };
}
