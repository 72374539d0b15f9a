using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders;

namespace EegFoundation.PretextTasks.Contrastive;

/// <summary>
/// The contrastive task of the Beacon Biosignals thesis: two masked views of a window under symmetric InfoNCE. The thesis leaves
/// the temperature and the head open; amplitude scaling is our addition.
/// </summary>
public sealed record ContrastiveOptions : TwoViewOptions
{
    /// <summary>The temperature of the softmax; 0.2 by default.</summary>
    [Range(0, 100d, MinimumIsExclusive = true)]
    public double Temperature { get; init; } = 0.2;

    /// <summary>
    /// The weight of an auxiliary loss, ours: a linear layer on each view's embedding predicts the log spectrum of the window as
    /// it was before masks and augmentations. 0, the default, leaves it out.
    /// </summary>
    [Range(0, 1000d)]
    public double SpectrumWeight { get; init; }

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new ContrastiveTask(this, encoder);
}
