using System.ComponentModel.DataAnnotations;
using EegFoundation.Augmentations;
using EegFoundation.Encoders;

namespace EegFoundation.PretextTasks.Biot;

/// <summary>
/// BIOT's own objective (Yang, Westover and Sun 2023): a whole window must find the prediction from its thinned view.
/// </summary>
public sealed record BiotOptions : PretextTaskOptions
{
    /// <summary>The temperature of the softmax; 0.2 by default.</summary>
    [Range(0, 100d, MinimumIsExclusive = true)]
    public double Temperature { get; init; } = 0.2;

    /// <summary>Applied to the thinned view; none by default.</summary>
    public IReadOnlyList<Augmentation> Augmentations { get; init; } = [];

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new BiotTask(this, encoder);
}
