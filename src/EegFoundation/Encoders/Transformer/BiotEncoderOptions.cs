using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Encoders.Transformer;

/// <summary>
/// The multi-channel transformer of BIOT (Yang, Westover and Sun 2023), as the thesis uses it: the frames of all channels form
/// one sequence, each with its position and an embedding of its channel's name. The feed-forward width of 1,024 is BIOT's. It
/// fits no published checkpoint.
/// </summary>
[Runtime.ConfigName("biot")]
public sealed record BiotEncoderOptions : TransformerOptions
{
    /// <summary>The kind of attention; softmax by default.</summary>
    public AttentionKind Attention { get; init; }

    /// <summary>The rows to which Linformer projects keys and values; 64 by default.</summary>
    [Range(1, 4096)]
    public int LinformerRows { get; init; } = 64;

    /// <summary>Whether each channel has a learned embedding; on by default.</summary>
    public bool ChannelEmbedding { get; init; } = true;

    /// <summary>
    /// Whether to follow BIOT's own code, not the thesis: each window and channel is divided by the 95th percentile of its
    /// magnitude, frames have no taper, tokens get a dropout of 0.1, and there is no final norm. Off by default.
    /// </summary>
    public bool Original { get; init; }

    /// <inheritdoc/>
    public override bool TakesOneChannel => false;

    internal override TransformerShape Shape =>
        base.Shape with
        {
            FeedForward = FeedForward ?? Math.Min(base.Shape.FeedForward, 1024),
            Attention = Attention,
            Projection = (LinformerRows, 0),
        };

    /// <inheritdoc/>
    protected override Encoder Create(SignalShape input) =>
        Original ? new OriginalBiotEncoder(this, input) : new BiotEncoder(this, input);
}
