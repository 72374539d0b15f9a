using System.ComponentModel.DataAnnotations;
using EegFoundation.Augmentations;
using EegFoundation.Encoders;

namespace EegFoundation.PretextTasks.Contrastive;

/// <summary>
/// The contrastive task of the Beacon Biosignals thesis: two masked views of a window, from two different channels where there
/// are two, under symmetric InfoNCE. The thesis leaves the temperature and the head open; amplitude scaling is our addition.
/// </summary>
public sealed record ContrastiveOptions : PretextTaskOptions, IValidatableObject
{
    /// <summary>The temperature of the softmax; 0.2 by default.</summary>
    [Range(0, 100d, MinimumIsExclusive = true)]
    public double Temperature { get; init; } = 0.2;

    /// <summary>The least share of tokens masked in a view; 0 by default.</summary>
    [Range(0, 1d)]
    public double MinMaskRate { get; init; }

    /// <summary>The greatest share of tokens masked in a view; 0.95 by default.</summary>
    [Range(0, 1d)]
    public double MaxMaskRate { get; init; } = 0.95;

    /// <summary>Applied to each view before masking; by default <see cref="AmplitudeScale"/>.</summary>
    public IReadOnlyList<Augmentation> Augmentations { get; init; } = [new AmplitudeScale()];

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        MinMaskRate <= MaxMaskRate ? [] : [new ValidationResult("min_mask_rate must not exceed max_mask_rate.")];

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new ContrastiveTask(this, encoder);
}
