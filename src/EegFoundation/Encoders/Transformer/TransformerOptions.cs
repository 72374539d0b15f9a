using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Encoders.Transformer;

/// <summary>
/// The single-channel transformer over STFT frames, from the Beacon Biosignals thesis on EEG foundation models. The thesis
/// leaves open the norm's place, the activation, the spectrum's scale and the shape of its large model; those defaults are ours.
/// </summary>
public record TransformerOptions : EncoderOptions, IValidatableObject
{
    /// <summary>The size; <see cref="TransformerPreset.Base"/> by default. The four keys below override its values.</summary>
    public TransformerPreset Preset { get; init; } = TransformerPreset.Base;

    /// <summary>Layers.</summary>
    [Range(1, 256)]
    public int? Layers { get; init; }

    /// <summary>The width of a token and of the embedding; a multiple of the heads.</summary>
    [Range(2, 16384)]
    public int? Width { get; init; }

    /// <summary>Attention heads.</summary>
    [Range(1, 256)]
    public int? Heads { get; init; }

    /// <summary>The width inside the feed-forward blocks.</summary>
    [Range(1, 65536)]
    public int? FeedForward { get; init; }

    /// <summary>Dropout on attention weights, inside the feed-forward block and after both; 0 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Dropout { get; init; }

    /// <summary>How tokens become one vector; by default through a CLS token.</summary>
    public TokenPooling Pooling { get; init; } = TokenPooling.Cls;

    /// <summary>Where layer norm sits; by default before each block, with one more at the end.</summary>
    public NormPlacement Norm { get; init; } = NormPlacement.Pre;

    /// <summary>The feed-forward activation; GELU by default.</summary>
    public Activation Activation { get; init; } = Activation.Gelu;

    /// <summary>The length of an STFT frame in seconds; 1 by default.</summary>
    [Range(0.02, 60)]
    public double FrameS { get; init; } = 1;

    /// <summary>Seconds from one frame to the next; 0.5 by default.</summary>
    [Range(0.01, 60)]
    public double HopS { get; init; } = 0.5;

    /// <summary>Whether a token is ln(magnitude + 0.01), as by default, or the plain magnitude.</summary>
    public bool LogSpectrum { get; init; } = true;

    /// <summary>Where features are taken: n after layer n, and 0 before the first. By default after the last.</summary>
    [Range(0, 256)]
    public int? FeatureLayer { get; init; }

    internal override bool NeedsFormat2 => FeatureLayer is not null;

    internal virtual TransformerShape Shape
    {
        get
        {
            var (layers, width, heads, feedForward) = Preset switch
            {
                TransformerPreset.Small => (2, 64, 4, 128),
                TransformerPreset.Large => (8, 512, 8, 2048),
                _ => (4, 256, 8, 2048),
            };
            return new TransformerShape(
                Layers ?? layers,
                Width ?? width,
                Heads ?? heads,
                FeedForward ?? feedForward,
                Dropout,
                Norm,
                Activation);
        }
    }

    /// <inheritdoc/>
    public override EncoderOptions AtLayer(int layer) => this with { FeatureLayer = layer };

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        FeatureLayer == 0 && Pooling == TokenPooling.Cls
            ? [new ValidationResult("feature_layer is 0, where the CLS token has not yet seen the signal; take a later layer.")]
            : Shape.Faults(FeatureLayer);

    /// <inheritdoc/>
    protected override Encoder Create(SignalShape input) => new TransformerEncoder(this, input);
}
