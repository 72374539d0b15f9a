using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders.Published;
using EegFoundation.Runtime;

namespace EegFoundation.Encoders.CBraMod;

/// <summary>
/// CBraMod (Wang et al. 2025): a grid of channels and patches, in which half of the heads attend across channels and half across
/// time. The order of the channels matters, and their names do not. The base preset has 12 layers, 25 filters and 8 heads, and
/// the small one 2 layers, 10 filters and 4 heads.
/// </summary>
[ConfigName("cbramod")]
public sealed record CBraModOptions : PublishedEncoderOptions
{
    internal const int StemKernel = 49, StemStride = 25, StemGroups = 5;

    /// <summary>The length of a patch in samples; 200 by default. Samples after the last whole patch are dropped.</summary>
    [Range(2, 16384)]
    public int PatchSamples { get; init; } = 200;

    /// <summary>Filters of the convolutions, a multiple of 5. Each gives a token one feature for every 25 samples.</summary>
    [Range(5, 1000)]
    public int? Filters { get; init; }

    /// <summary>Dropout on attention weights, inside the feed-forward block and after both; 0.1 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Dropout { get; init; } = 0.1;

    internal int StemFilters => Filters ?? (IsSmall ? 10 : 25);

    internal override PublishedShape Shape =>
        ShapeFrom(IsSmall ? 2 : 12, StemFilters * ConvolutionStem.Steps(PatchSamples, StemStride), IsSmall ? 4 : 8);

    /// <inheritdoc/>
    protected override Encoder Create(SignalShape input) => new CBraModEncoder(this, input);

    private protected override IEnumerable<string> Faults() =>
        StemFilters % StemGroups != 0 ? [$"filters is {StemFilters}; it must be a multiple of {StemGroups}."]
        : Shape.Heads % 2 != 0 ? [$"heads is {Shape.Heads}; it must be even, since half attend across channels."]
        : base.Faults();
}
