using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders;
using EegFoundation.Runtime;

namespace EegFoundation.PretextTasks.SimClr;

/// <summary>
/// SimCLR (Chen et al. 2020): NT-Xent between two views. The head, twice as wide as the embedding inside, is ours.
/// </summary>
[ConfigName("simclr")]
public sealed record SimClrOptions : TwoViewOptions
{
    /// <summary>The temperature of the softmax; 0.2 by default, where Yang et al. 2023 have 1.</summary>
    [Range(0, 100d, MinimumIsExclusive = true)]
    public double Temperature { get; init; } = 0.2;

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new SimClrTask(this, encoder);
}
