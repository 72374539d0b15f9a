using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>Sets one stretch of each window to zero, as in SeqCLR (Mohsenvand et al. 2020).</summary>
public sealed record ZeroMask : Augmentation
{
    /// <summary>The longest stretch; 0.75 s by default.</summary>
    [Range(0, 3600d)]
    public double MaxS { get; init; } = 0.75;

    /// <inheritdoc/>
    public override Tensor Apply(Batch batch)
    {
        var samples = batch.Signals.shape[2];
        var length = batch.Random.Integers(0, Math.Min((long)Math.Round(MaxS * batch.RateHz), samples), 1, 1);
        var sinceStart = arange(samples, device: batch.Signals.device) - (batch.Random.Uniform(0, 1, 1, 1) * (samples - length));
        return batch.Signals.masked_fill(sinceStart.ge(0) & sinceStart.lt(length), 0);
    }
}
