using EegFoundation.Encoders;
using EegFoundation.Runtime;

namespace EegFoundation.PretextTasks.SimSiam;

/// <summary>
/// SimSiam (Chen and He 2021): each view predicts the other's projection, through which no gradient flows. The heads' widths are
/// ours.
/// </summary>
[ConfigName("simsiam")]
public sealed record SimSiamOptions : TwoViewOptions
{
    /// <summary>Whether there is a projector of three layers, as by default; Yang et al. 2023 have none.</summary>
    public bool Projector { get; init; } = true;

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new SimSiamTask(this, encoder);
}
