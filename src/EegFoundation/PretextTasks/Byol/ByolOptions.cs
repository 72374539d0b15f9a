using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders;

namespace EegFoundation.PretextTasks.Byol;

/// <summary>
/// BYOL (Grill et al. 2020): each view predicts the other, as an EMA network sees it. The heads' widths are ours.
/// </summary>
public sealed record ByolOptions : TwoViewOptions
{
    /// <summary>The target network's momentum, which rises to 1 along a cosine; 0.99 by default.</summary>
    [Range(0, 1d)]
    public double Momentum { get; init; } = 0.99;

    /// <summary>Whether the heads have batch norm, as by default; those of Yang et al. 2023 have none.</summary>
    public bool BatchNorm { get; init; } = true;

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new ByolTask(this, encoder);
}
