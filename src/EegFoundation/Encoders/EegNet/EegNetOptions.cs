using System.ComponentModel.DataAnnotations;
using EegFoundation.Runtime;

namespace EegFoundation.Encoders.EegNet;

/// <summary>
/// EEGNet (Lawhern et al. 2018), by default EEGNet-8,2, with its norm limits on the spatial filters and the head.
/// </summary>
[ConfigName("eegnet")]
public sealed record EegNetOptions : EncoderOptions
{
    /// <summary>Temporal filters; 8 by default.</summary>
    [Range(1, 1024)]
    public int Filters { get; init; } = 8;

    /// <summary>Spatial filters for each of those; 2 by default.</summary>
    [Range(1, 64)]
    public int SpatialFilters { get; init; } = 2;

    /// <summary>The temporal filters' length in samples; 64 by default.</summary>
    [Range(4, 4096)]
    public int Kernel { get; init; } = 64;

    /// <summary>Dropout after each block; 0.5 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Dropout { get; init; } = 0.5;

    /// <inheritdoc/>
    public override bool TakesOneChannel => false;

    /// <inheritdoc/>
    protected override Encoder Create(SignalShape input) => new EegNetEncoder(this, input);
}
