using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>Gives each window its own random pick among several augmentations, all equally likely.</summary>
public sealed record OneOf : Augmentation, IValidatableObject
{
    /// <summary>The augmentations to pick from.</summary>
    public IReadOnlyList<Augmentation> Choices { get; init; } = [];

    /// <summary>How many different ones a window gets, in the order of <see cref="Choices"/>; 1 by default.</summary>
    [Range(1, 100)]
    public int Count { get; init; } = 1;

    /// <inheritdoc/>
    public override Tensor Apply(Batch batch)
    {
        var picked = batch.Random.Uniform(0, 1, Choices.Count).argsort(1).lt(Count); // [batch, choices]
        return Choices
            .Index()
            .Aggregate(batch.Signals, (signals, choice) =>
                where(
                    picked.select(1, choice.Index).reshape(-1, 1, 1),
                    choice.Item.Apply(batch with { Signals = signals }),
                    signals));
    }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        Count <= Choices.Count
            ? []
            : [new ValidationResult($"choices has {Choices.Count} entries, fewer than the count of {Count}.")];
}
