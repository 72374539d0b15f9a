using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Runtime;

namespace EegFoundation.Encoders.BrainBert;

/// <summary>How a window becomes tokens in Jäger's architectures.</summary>
public enum BrainBertEmbedding
{
    /// <summary>One channel's STFT frames: the adapted BrainBERT.</summary>
    Stft,

    /// <summary>EEGNet's first block, with a token for each sample.</summary>
    Convolution,

    /// <summary>The same, with eight samples averaged into a token.</summary>
    PooledConvolution,

    /// <summary>The same, with a stride of eight.</summary>
    StridedConvolution,

    /// <summary>Patches of all channels' spectrograms, as for a vision transformer.</summary>
    StftPatches,

    /// <summary>Patches of all channels after temporal filters.</summary>
    ConvolutionPatches,

    /// <summary>A linear map of the channels, with a token for each sample.</summary>
    Linear,
}

/// <summary>
/// The architectures of Jäger 2023, after BrainBERT (Wang et al. 2023): an embedding, and a post-norm transformer or none. The
/// defaults give the adapted BrainBERT of 43M parameters.
/// </summary>
[ConfigName("brainbert")]
public sealed record BrainBertEncoderOptions : EncoderOptions, IValidatableObject
{
    /// <summary>The embedding; STFT frames by default.</summary>
    public BrainBertEmbedding Embedding { get; init; }

    /// <summary>Transformer layers; 6 by default. With 0, the embedding's own features are the tokens.</summary>
    [Range(0, 256)]
    public int Layers { get; init; } = 6;

    /// <summary>The width of a token; 768 by default.</summary>
    [Range(2, 16384)]
    public int Width { get; init; } = 768;

    /// <summary>Attention heads; 12 by default.</summary>
    [Range(1, 256)]
    public int Heads { get; init; } = 12;

    /// <summary>The width inside the feed-forward blocks; 3072 by default.</summary>
    [Range(1, 65536)]
    public int FeedForward { get; init; } = 3072;

    /// <summary>Dropout in the transformer; 0.1 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Dropout { get; init; } = 0.1;

    /// <summary>Dropout after EEGNet's block; 0.5 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double ConvolutionDropout { get; init; } = 0.5;

    /// <summary>The length of an STFT frame in seconds; by default 213 samples at 160 Hz.</summary>
    [Range(0.02, 60)]
    public double FrameS { get; init; } = 213 / 160.0;

    /// <summary>Seconds between frames, where they are the tokens; by default 23 samples at 160 Hz.</summary>
    [Range(0.001, 60)]
    public double HopS { get; init; } = 23 / 160.0;

    /// <summary>
    /// Whether each frequency is standardised over the window, as by default. That hides the mean spectrum; otherwise the
    /// logarithm is taken.
    /// </summary>
    public bool StandardizeBins { get; init; } = true;

    /// <summary>
    /// The embedding is the mean of the tokens in each of this many equal stretches of the window, side by side; 1 by default.
    /// More keep when something happens, which matters in windows that are locked to an event.
    /// </summary>
    [Range(1, 1000)]
    public int PooledParts { get; init; } = 1;

    /// <summary>Where features are taken: n after layer n, and 0 before the first. By default after the last.</summary>
    [Range(0, 256)]
    public int? FeatureLayer { get; init; }

    /// <inheritdoc/>
    public override bool TakesOneChannel => Embedding == BrainBertEmbedding.Stft;

    internal TransformerShape Shape => new(Layers, Width, Heads, FeedForward, Dropout, NormPlacement.Post, Activation.Gelu);

    internal override bool NeedsFormat2 => FeatureLayer is not null;

    /// <inheritdoc/>
    public override EncoderOptions AtLayer(int layer) => this with { FeatureLayer = layer };

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) => Shape.Faults(FeatureLayer);

    /// <inheritdoc/>
    protected override Encoder Create(SignalShape input) => new BrainBertEncoder(this, input);
}
