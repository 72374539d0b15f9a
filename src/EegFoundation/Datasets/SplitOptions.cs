using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Datasets;

/// <summary>
/// Which subjects play which part (config section <c>split</c>). Parts that are not named are drawn from the seed.
/// </summary>
public sealed record SplitOptions
{
    /// <summary>Subjects whose labels train the classifiers; by default all that have labels and no other part.</summary>
    public IReadOnlyList<string> TrainSubjects { get; init; } = [];

    /// <summary>
    /// Subjects on whom training is watched and settings are chosen. None are drawn if the training subjects are named.
    /// </summary>
    public IReadOnlyList<string> ValidationSubjects { get; init; } = [];

    /// <summary>Subjects on whom the results are scored.</summary>
    public IReadOnlyList<string> TestSubjects { get; init; } = [];

    /// <summary>The share of labelled subjects drawn for testing, rounded up; 0.2 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double TestShare { get; init; } = 0.2;

    /// <summary>The share of subjects drawn for validation, rounded down; 0.1 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double ValidationShare { get; init; } = 0.1;

    /// <summary>The most that are drawn for training, as a share of the labelled subjects, rounded up; 1 by default.</summary>
    [Range(0, 1d, MinimumIsExclusive = true)]
    public double TrainShare { get; init; } = 1;

    /// <summary>Whether the training subjects stay out of pretraining too, as in Yang et al. 2023; off by default.</summary>
    public bool Disjoint { get; init; }

    /// <summary>
    /// The most recordings to pretrain on; by default all. They are drawn with the split, and a larger number holds the
    /// recordings of every smaller one. It does not limit the labels.
    /// </summary>
    [Range(1, int.MaxValue)]
    public int? PretrainRecordings { get; init; }

    /// <summary>
    /// Draws the parts and the folds of a cross-validation; by default the run's seed does. Set it to compare seeds under one
    /// split.
    /// </summary>
    public int? Seed { get; init; }
}
