using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>Cuts each window at a random sample and swaps the two parts: the shift of Yang et al. 2023.</summary>
public sealed record Rotate : Augmentation
{
    /// <inheritdoc/>
    public override Tensor Apply(Batch batch)
    {
        var samples = batch.Signals.shape[2];
        var twice = cat([batch.Signals, batch.Signals], 2);
        return Crops.Take(twice, batch.Random.Integers(1, Math.Max(1, samples - 2)), samples);
    }
}
