using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>
/// Moves each window in time, as in SeqCLR (Mohsenvand et al. 2020), and fills its edge with its own mirror image.
/// </summary>
public sealed record TimeShift : Augmentation
{
    /// <summary>The greatest shift either way; 0.25 s by default.</summary>
    [Range(0, 3600d)]
    public double MaxS { get; init; } = 0.25;

    /// <inheritdoc/>
    public override Tensor Apply(Batch batch)
    {
        var samples = batch.Signals.shape[2];
        var most = Math.Min((long)Math.Round(MaxS * batch.RateHz), samples - 1);
        return Crops.Take(
            nn.functional.pad(batch.Signals, [most, most], PaddingModes.Reflect),
            batch.Random.Integers(0, 2 * most),
            samples);
    }
}
