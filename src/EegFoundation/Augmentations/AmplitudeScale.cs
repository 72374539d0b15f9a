using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>Multiplies each window by a gain whose logarithm is uniform, so that halving is as likely as doubling.</summary>
public sealed record AmplitudeScale : Augmentation
{
    /// <summary>Gains lie between the inverse of this and this; 2 by default.</summary>
    [Range(1, 1000d)]
    public double MaxGain { get; init; } = 2;

    /// <inheritdoc/>
    public override Tensor Apply(Batch batch) =>
        batch.Signals * batch.Random.Uniform(-Math.Log(MaxGain), Math.Log(MaxGain), 1, 1).exp();
}
