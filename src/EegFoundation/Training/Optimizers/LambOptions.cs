using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Training.Optimizers;

/// <summary>Where versions of LAMB differ. The defaults are those of the version that BrainBERT uses.</summary>
public sealed record LambOptions
{
    /// <summary>Whether the moments are corrected as in Adam, as You et al. 2020 do; off by default.</summary>
    public bool BiasCorrection { get; init; }

    /// <summary>A tensor's norm counts as at most this; 10 by default, and null for no limit.</summary>
    [Range(0, 1e30, MinimumIsExclusive = true)]
    public double? MaxWeightNorm { get; init; } = 10;
}
