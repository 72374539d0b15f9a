using EegFoundation.Augmentations;
using EegFoundation.Training;

namespace EegFoundation.Evaluation.FineTuning;

/// <summary>The settings for training an encoder on labels, whether it is pretrained or not.</summary>
public sealed record SupervisedOptions : TrainingOptions
{
    /// <summary>Applied to every training window; by default <see cref="AmplitudeScale"/>.</summary>
    public IReadOnlyList<Augmentation> Augmentations { get; init; } = [new AmplitudeScale()];
}
