using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders.Published;

namespace EegFoundation.Encoders.PublishedBiot;

/// <summary>
/// BIOT (Yang, Westover and Sun 2023) as its published checkpoints have it: the spectra of all channels' frames in one sequence,
/// under linear attention. The base preset has 4 layers of width 256 and 8 heads, and the small one 2 of width 64 and 4 heads.
/// </summary>
public sealed record PublishedBiotOptions : PublishedEncoderOptions
{
    internal static readonly IReadOnlyList<string> AuthorsTable =
        "FP1-F7 F7-T7 T7-P7 P7-O1 FP2-F8 F8-T8 T8-P8 P8-O2 FP1-F3 F3-C3 C3-P3 P3-O1 FP2-F4 F4-C4 C4-P4 P4-O2 C3-A2 C4-A1".Split(' ');

    /// <summary>The width of a token and of the embedding; a multiple of the heads.</summary>
    [Range(2, 16384)]
    public int? Width { get; init; }

    /// <summary>The length of a frame in samples; 200 by default, which is one second at the authors' rate.</summary>
    [Range(2, 65536)]
    public int FrameSamples { get; init; } = 200;

    /// <summary>Samples from one frame to the next; 100 by default. Samples after the last whole frame are dropped.</summary>
    [Range(1, 65536)]
    public int HopSamples { get; init; } = 100;

    /// <summary>The rows of the table of positions, and so the most frames of a channel; 1,000 by default.</summary>
    [Range(1, 100_000)]
    public int TimeRows { get; init; } = 1000;

    /// <summary>The names of the channel table's rows, in order; by default the authors' 18 bipolar channels.</summary>
    public IReadOnlyList<string> ChannelTable { get; init; } = [];

    /// <summary>The rows of the channel table; by default one for each name. Names beyond the last row are left out.</summary>
    [Range(1, 100_000)]
    public int? ChannelRows { get; init; }

    /// <summary>Dropout after attention; 0.2 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Dropout { get; init; } = 0.2;

    /// <summary>Dropout on the tokens before the first layer; 0.1 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double TokenDropout { get; init; } = 0.1;

    /// <summary>The names that have a row.</summary>
    internal IReadOnlyList<string> Table =>
        [.. (ChannelTable.Count > 0 ? ChannelTable : AuthorsTable).Take(ChannelRows ?? int.MaxValue)];

    internal override IReadOnlyList<string> ExampleMontage => [.. Table.Take(2)];

    internal override PublishedShape Shape => IsSmall ? ShapeFrom(2, Width ?? 64, 4) : ShapeFrom(4, Width ?? 256, 8);

    /// <inheritdoc/>
    protected override Encoder Create(SignalShape input) => new PublishedBiotEncoder(this, input);
}
