using System.ComponentModel.DataAnnotations;
using EegFoundation.Augmentations;
using EegFoundation.Training;

namespace EegFoundation.Evaluation.FineTuning;

/// <summary>The settings for training an encoder on labels, whether it is pretrained or not.</summary>
public sealed record SupervisedOptions : TrainingOptions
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
}
