using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>
/// Adds white noise, as in SeqCLR (Mohsenvand et al. 2020). The paper gives its size no unit; ours is the window's own deviation.
/// </summary>
public sealed record GaussianNoise : Augmentation
{
    /// <summary>The noise's deviation is uniform from 0 to this share of the channel's; 0.2 by default.</summary>
    [Range(0, 10d)]
    public double MaxShare { get; init; } = 0.2;

    /// <inheritdoc/>
    public override Tensor Apply(Batch batch)
    {
        var deviation = batch.Signals.std(2, unbiased: false, keepdim: true) * batch.Random.Uniform(0, MaxShare, 1, 1);
        return batch.Signals + (batch.Random.Normal(batch.Signals.shape[1..]) * deviation);
    }
}
