using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders.Transformer;

namespace EegFoundation.Encoders.Bendr;

/// <summary>
/// The network of BENDR (Kostas et al. 2021) at the size of MAEEG (Chien et al. 2022): six strided convolutions that give a token
/// every 96 samples, then a transformer three times as wide. MAEEG leaves the heads and the feed-forward width open; those are
/// ours.
/// </summary>
[Runtime.ConfigName("bendr")]
public sealed record BendrEncoderOptions : EncoderOptions, IValidatableObject
{
    /// <summary>Filters of each convolution, a multiple of 16; 64 by default.</summary>
    [Range(16, 4096)]
    public int Filters { get; init; } = 64;

    /// <summary>Transformer layers; 8 by default.</summary>
    [Range(1, 256)]
    public int Layers { get; init; } = 8;

    /// <summary>Attention heads; 8 by default.</summary>
    [Range(1, 256)]
    public int Heads { get; init; } = 8;

    /// <summary>The width inside the feed-forward blocks; 768 by default.</summary>
    [Range(1, 65536)]
    public int FeedForward { get; init; } = 768;

    /// <summary>Where features are taken: 0, the default, after the convolutions; n after transformer layer n.</summary>
    [Range(0, 256)]
    public int FeatureLayer { get; init; }

    /// <summary>
    /// Whether the embedding has each feature's log deviation over time beside its mean; off by default. Tokens that are trained
    /// to rebuild a signal code its waveform, whose mean is near zero whatever the stage, so a frozen classifier needs their
    /// spread.
    /// </summary>
    public bool PoolSpread { get; init; }

    /// <summary>
    /// How many of the first convolutions are pooled into the embedding, side by side; by default 0, which pools the tokens. The
    /// early ones still run at the rate of the EEG's rhythms, so their spread tells the shape of the spectrum.
    /// </summary>
    [Range(0, 6)]
    public int PooledConvolutions { get; init; }

    /// <summary>Dropout in the transformer; 0.15 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Dropout { get; init; } = 0.15;

    /// <summary>Dropout of whole filters after each convolution; 0 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double ConvolutionDropout { get; init; }

    /// <summary>The chance that a training step skips a transformer layer; 0.01 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double LayerDrop { get; init; } = 0.01;

    /// <inheritdoc/>
    public override bool TakesOneChannel => false;

    internal TransformerShape Shape => new(Layers, 3 * Filters, Heads, FeedForward, Dropout, NormPlacement.None, Activation.Gelu);

    /// <inheritdoc/>
    public override EncoderOptions AtLayer(int layer) => this with { FeatureLayer = layer, PooledConvolutions = 0 };

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (Filters % 16 != 0 || 3 * Filters % Heads != 0)
        {
            yield return new($"filters is {Filters}; 16 must divide it, and the heads three times it.");
        }

        if (FeatureLayer > Layers)
        {
            yield return new($"feature_layer is {FeatureLayer}, but there are {Layers} layers.");
        }

        if (FeatureLayer > 0 && PooledConvolutions > 0)
        {
            yield return new("feature_layer and pooled_convolutions both say where features are taken; set one of them to 0.");
        }
    }

    /// <inheritdoc/>
    protected override Encoder Create(SignalShape input) => new BendrEncoder(this, input);
}
