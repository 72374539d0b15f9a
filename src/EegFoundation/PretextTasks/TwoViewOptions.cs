using System.ComponentModel.DataAnnotations;
using EegFoundation.Augmentations;

namespace EegFoundation.PretextTasks;

/// <summary>
/// The views of a task that compares two of each window. They come from two different channels, where there are two.
/// </summary>
public abstract record TwoViewOptions : PretextTaskOptions, IValidatableObject
{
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
}
