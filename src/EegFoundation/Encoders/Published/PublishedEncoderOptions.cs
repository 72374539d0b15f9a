using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Encoders.Published;

/// <summary>A size of BIOT, CBraMod or LaBraM.</summary>
public enum PublishedPreset
{
    /// <summary>Two narrow layers, for a laptop.</summary>
    Small,

    /// <summary>The size of the authors' checkpoints.</summary>
    Base,
}

/// <summary>The settings that BIOT, CBraMod and LaBraM share. These encoders take a whole montage, and scale nothing.</summary>
public abstract record PublishedEncoderOptions : EncoderOptions, IValidatableObject
{
    /// <summary>The size; by default the published one. Keys for single sizes override its values.</summary>
    public PublishedPreset Preset { get; init; } = PublishedPreset.Base;

    /// <summary>Layers.</summary>
    [Range(1, 256)]
    public int? Layers { get; init; }

    /// <summary>Attention heads.</summary>
    [Range(1, 256)]
    public int? Heads { get; init; }

    /// <summary>The width inside the feed-forward blocks; by default four times that of a token.</summary>
    [Range(1, 65536)]
    public int? FeedForward { get; init; }

    /// <summary>Where features are taken: n after layer n, and 0 before the first. By default after the last.</summary>
    [Range(0, 256)]
    public int? FeatureLayer { get; init; }

    /// <inheritdoc/>
    public override bool TakesOneChannel => false;

    internal abstract PublishedShape Shape { get; }

    private protected bool IsSmall => Preset == PublishedPreset.Small;

    /// <inheritdoc/>
    public override EncoderOptions AtLayer(int layer) => this with { FeatureLayer = layer };

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        Faults().Select(fault => new ValidationResult(fault));

    /// <summary>The preset's sizes, with those that are set in their place.</summary>
    private protected PublishedShape ShapeFrom(int layers, int width, int heads) =>
        new(Layers ?? layers, width, Heads ?? heads, FeedForward ?? (4 * width));

    private protected virtual IEnumerable<string> Faults()
    {
        if (Shape.Width % Shape.Heads != 0)
        {
            yield return $"heads is {Shape.Heads}; it must divide the width of {Shape.Width}.";
        }

        if (FeatureLayer > Shape.Layers)
        {
            yield return $"feature_layer is {FeatureLayer}, but there are {Shape.Layers} layers.";
        }
    }
}
