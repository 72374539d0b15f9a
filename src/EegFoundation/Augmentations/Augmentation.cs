using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>A random change to a batch of windows. A subclass is its own options, and can be named in a config.</summary>
public abstract record Augmentation
{
    /// <summary>Applies <paramref name="augmentations"/> in order, and returns the changed signals.</summary>
    public static Tensor ApplyAll(IEnumerable<Augmentation> augmentations, Batch batch) =>
        augmentations.Aggregate(batch.Signals, (signals, next) => next.Apply(batch with { Signals = signals }));

    /// <summary>
    /// The changed <see cref="Batch.Signals"/>, in the same shape. It leaves its input as it is, and draws only from
    /// <see cref="Batch.Random"/>. It runs in the caller's dispose scope, and may return its input.
    /// </summary>
    public abstract Tensor Apply(Batch batch);
}
