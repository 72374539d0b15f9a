using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>Adds a constant to each channel, as in SeqCLR (Mohsenvand et al. 2020).</summary>
public sealed record DcShift : Augmentation
{
    /// <summary>The greatest offset either way; 10 µV by default.</summary>
    [Range(0, 1e6)]
    public double MaxUv { get; init; } = 10;

    /// <inheritdoc/>
    public override Tensor Apply(Batch batch) =>
        batch.Signals + (batch.Random.Uniform(-MaxUv, MaxUv, batch.Signals.shape[1], 1) * batch.Microvolt);
}
