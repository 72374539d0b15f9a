using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders;
using EegFoundation.Encoders.Published;

namespace EegFoundation.PretextTasks.MaskedPatches;

/// <summary>What is predicted of a masked patch.</summary>
public enum PatchTarget
{
    /// <summary>Its samples, as in CBraMod.</summary>
    Signal,

    /// <summary>Its amplitude spectrum, standardised over the window, which is a target of LaBraM's tokenizer.</summary>
    Spectrum,
}

/// <summary>
/// The masked reconstruction of CBraMod (Wang et al. 2025): random patches become zeros, and a linear layer predicts each from
/// its token. It needs the <c>cbramod</c> or the <c>labram</c> encoder. The loss is the squared error at the masked patches, as a
/// share of that of predicting zero.
/// </summary>
public sealed record MaskedPatchesOptions : PretextTaskOptions
{
    /// <summary>The chance that a patch is masked; 0.5 by default, as in both papers.</summary>
    [Range(0, 1d, MinimumIsExclusive = true, MaximumIsExclusive = true)]
    public double MaskRate { get; init; } = 0.5;

    /// <summary>What is predicted; by default the samples.</summary>
    public PatchTarget Target { get; init; } = PatchTarget.Signal;

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) =>
        new MaskedPatchesTask(this, Require<PatchEncoder>(encoder, "cbramod' or 'labram"));
}
