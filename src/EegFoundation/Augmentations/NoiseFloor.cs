using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>
/// Adds an amplifier's white noise. Unlike that of <see cref="GaussianNoise"/>, its size does not follow the window's.
/// </summary>
public sealed record NoiseFloor : Augmentation, IValidatableObject
{
    /// <summary>The least deviation; 0.05 µV by default. Its logarithm is uniform between the two bounds.</summary>
    [Range(0, 1e6, MinimumIsExclusive = true)]
    public double MinUv { get; init; } = 0.05;

    /// <summary>The greatest deviation; 1.5 µV by default.</summary>
    [Range(0, 1e6, MinimumIsExclusive = true)]
    public double MaxUv { get; init; } = 1.5;

    /// <inheritdoc/>
    public override Tensor Apply(Batch batch)
    {
        var deviation = batch.Random.Uniform(Math.Log(MinUv), Math.Log(MaxUv), 1, 1).exp() * batch.Microvolt;

        // Uniform noise is as white as normal noise, and cheaper to draw. Between ±√3 its deviation is 1.
        return batch.Signals + (batch.Random.Uniform(-Math.Sqrt(3), Math.Sqrt(3), batch.Signals.shape[1..]) * deviation);
    }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        MinUv <= MaxUv ? [] : [new ValidationResult("min_uv must not exceed max_uv.")];
}
