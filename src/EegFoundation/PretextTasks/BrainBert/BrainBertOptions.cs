using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders;
using EegFoundation.Encoders.BrainBert;
using EegFoundation.Runtime;

namespace EegFoundation.PretextTasks.BrainBert;

/// <summary>
/// BrainBERT's masked reconstruction (Wang et al. 2023), as Jäger 2023 applies it to spectrograms and to raw signals. It needs
/// the <c>brainbert</c> encoder. As in the authors' code, the content-aware term counts large values of either sign.
/// </summary>
[ConfigName("brainbert")]
public sealed record BrainBertOptions : PretextTaskOptions
{
    /// <summary>The chance that a masked interval starts at an index; 0.05 by default.</summary>
    [Range(0, 1d, MinimumIsExclusive = true)]
    public double StartProbability { get; init; } = 0.05;

    /// <summary>The longest interval in time, in frames or samples; 5 by default.</summary>
    [Range(1, 100_000)]
    public int MaxTimeWidth { get; init; } = 5;

    /// <summary>The longest interval of frequencies or channels; 2 by default.</summary>
    [Range(1, 1000)]
    public int MaxRowWidth { get; init; } = 2;

    /// <summary>The weight of the content-aware term, which only spectrograms have; 2 by default.</summary>
    [Range(0, 1000d)]
    public double Alpha { get; init; } = 2;

    /// <summary>That term covers the masked values whose size is above this; 1 by default.</summary>
    [Range(0, 1000d)]
    public double Gamma { get; init; } = 1;

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) =>
        new BrainBertTask(this, Require<BrainBertEncoder>(encoder, "brainbert"));
}
