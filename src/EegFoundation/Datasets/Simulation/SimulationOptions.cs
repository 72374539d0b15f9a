using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Datasets.Simulation;

/// <summary>How many nights to simulate, and of what size.</summary>
public sealed record SimulationOptions : IValidatableObject
{
    /// <summary>The number of subjects, with a night each. Default 8; from 1 to 999.</summary>
    [Range(1, 999)]
    public int Subjects { get; init; } = 8;

    /// <summary>The length of a night, rounded to whole epochs of 30 s. Default 2; from 0.01 to 24.</summary>
    [Range(0.01, 24.0)]
    public double Hours { get; init; } = 2;

    /// <summary>The same seed gives the same nights, whatever the number of subjects. Default 0.</summary>
    public int Seed { get; init; }

    /// <summary>The sampling rate of every channel. Default 128; a whole number from 64 to 1,024.</summary>
    [Range(64.0, 1024.0)]
    public double RateHz { get; init; } = 128;

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (!double.IsInteger(RateHz))
        {
            yield return new(FormattableString.Invariant($"rate_hz is {RateHz}; it must be a whole number."));
        }
    }
}
