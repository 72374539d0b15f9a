using System.ComponentModel.DataAnnotations;
using EegFoundation.Augmentations;
using EegFoundation.Training;

namespace EegFoundation.Evaluation.FineTuning;

/// <summary>The settings for training an encoder on labels, whether it is pretrained or not.</summary>
public sealed record SupervisedOptions : TrainingOptions, IValidatableObject
{
    /// <summary>Applied to every training window; by default <see cref="AmplitudeScale"/>.</summary>
    public IReadOnlyList<Augmentation> Augmentations { get; init; } = [new AmplitudeScale()];

    /// <summary>
    /// Neighbouring windows that the network sees at once and labels one by one, as U-Sleep's 35; 1 by default.
    /// </summary>
    [Range(1, 1000)]
    public int SequenceLength { get; init; } = 1;

    /// <summary>Whether every class is drawn equally often; by default every window is.</summary>
    public bool BalanceClasses { get; init; }

    /// <summary>The share of the steps over which the encoder is unfrozen, from its last layer to its first; 0 by default.</summary>
    [Range(0, 1d)]
    public double UnfreezeShare { get; init; }

    /// <summary>Whether only the head is trained, as for SeqCLR's frozen figures; off by default.</summary>
    public bool FreezeEncoder { get; init; }

    /// <summary>
    /// How often in a run κ is measured on the validation subjects; the best weights are kept. 10 by default, and 0 for never.
    /// </summary>
    [Range(0, 100_000)]
    public int Validations { get; init; } = 10;

    /// <summary>Training stops after this many of those without a gain; 5 by default.</summary>
    [Range(1, int.MaxValue)]
    public int Patience { get; init; } = 5;

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        GroupSize is null ? [] : [new ValidationResult("group_size is for pretraining; a loss on labels has no use for groups.")];
}
