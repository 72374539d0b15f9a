using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders.Published;
using EegFoundation.Encoders.Transformer;

namespace EegFoundation.Encoders.Labram;

/// <summary>
/// LaBraM (Jiang, Zhao and Lu 2024): the patches of all channels in one sequence, each with a learned embedding of its electrode
/// and of its time. The base preset has 12 layers, 8 filters and 10 heads, and the small one 2 layers, 4 filters and 4 heads.
/// </summary>
public sealed record LabramOptions : PublishedEncoderOptions
{
    internal const int StemKernel = 15, StemStride = 8, StemGroups = 4;

    /// <summary>The length of a patch in samples; 200 by default. Samples after the last whole patch are dropped.</summary>
    [Range(2, 16384)]
    public int PatchSamples { get; init; } = 200;

    /// <summary>Filters of the convolutions, a multiple of 4. Each gives a token one feature for every 8 samples.</summary>
    [Range(4, 1000)]
    public int? Filters { get; init; }

    /// <summary>The rows of the table of times, and so the most patches of a channel; 16 by default.</summary>
    [Range(1, 100_000)]
    public int TimeRows { get; init; } = 16;

    /// <summary>The names of the channel table's rows, in order; by default the authors' 128.</summary>
    public IReadOnlyList<string> ChannelTable { get; init; } = [];

    /// <summary>
    /// The rows of the channel table, without the class token's; by default one for each name. Names beyond the last row are left
    /// out.
    /// </summary>
    [Range(1, 100_000)]
    public int? ChannelRows { get; init; }

    /// <summary>
    /// Names to prefer where a site has two rows. With T3 here, the channel T7 takes the row of T3; the same goes for T4, T5, T6,
    /// A1 and A2. None by default.
    /// </summary>
    public IReadOnlyList<string> PreferredNames { get; init; } = [];

    /// <summary>How tokens become one vector; by default the norm of the patches' mean, as the authors fine-tune it.</summary>
    public TokenPooling Pooling { get; init; } = TokenPooling.Mean;

    /// <summary>Dropout on attention weights, inside the feed-forward block and after both; 0 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Dropout { get; init; }

    /// <summary>The names that have a row.</summary>
    internal IReadOnlyList<string> Table =>
        [.. (ChannelTable.Count > 0 ? ChannelTable : LabramChannels.AuthorsTable).Take(ChannelRows ?? int.MaxValue)];

    internal int StemFilters => Filters ?? (IsSmall ? 4 : 8);

    internal override IReadOnlyList<string> ExampleMontage => [.. Table.Take(2)];

    internal override PublishedShape Shape =>
        ShapeFrom(IsSmall ? 2 : 12, StemFilters * ConvolutionStem.Steps(PatchSamples, StemStride), IsSmall ? 4 : 10);

    /// <inheritdoc/>
    protected override Encoder Create(SignalShape input) => new LabramEncoder(this, input);

    private protected override IEnumerable<string> Faults()
    {
        if (StemFilters % StemGroups != 0)
        {
            return [$"filters is {StemFilters}; it must be a multiple of {StemGroups}."];
        }

        if (PreferredNames.Except(Table, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown)
        {
            return [$"preferred_names has {unknown}, which is not in the channel table."];
        }

        return FeatureLayer == 0 && Pooling == TokenPooling.Cls
            ? ["feature_layer is 0, where the class token has not yet seen the signal; take a later layer."]
            : base.Faults();
    }
}
