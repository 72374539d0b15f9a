using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders;

namespace EegFoundation.PretextTasks.Moco;

/// <summary>
/// MoCo (He et al. 2020): one view must find the other, as an EMA network sees it, among a queue of earlier ones. The head's
/// widths are ours.
/// </summary>
public sealed record MocoOptions : TwoViewOptions
{
    /// <summary>The temperature of the softmax; 0.2 by default.</summary>
    [Range(0, 100d, MinimumIsExclusive = true)]
    public double Temperature { get; init; } = 0.2;

    /// <summary>
    /// Keys in the queue; 4096 by default. Under <c>training.group_size</c> there is no queue, and the negatives are the other
    /// keys of the group.
    /// </summary>
    [Range(1, 1 << 20)]
    public int QueueSize { get; init; } = 4096;

    /// <summary>The key network's momentum; 0.999 by default. Short runs need about 0.99.</summary>
    [Range(0, 1d)]
    public double Momentum { get; init; } = 0.999;

    internal bool HasQueue { get; private init; } = true;

    // A queue holds other recordings, whose fingerprints would solve the loss.
    internal override PretextTaskOptions ForGroups() => this with { HasQueue = false };

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new MocoTask(this, encoder);
}
