using System.ComponentModel.DataAnnotations;
using EegFoundation.Augmentations;
using EegFoundation.Encoders;

namespace EegFoundation.PretextTasks.ContraWr;

/// <summary>What stands in for the negatives of a window.</summary>
public enum WorldRepresentation
{
    /// <summary>ContraWR: the mean of the batch.</summary>
    Mean,

    /// <summary>ContraWR+: a mean that leans towards the windows most like it.</summary>
    Weighted,

    /// <summary>
    /// AVG-KNN-TopX: the mean of its nearest neighbours. The paper has no code for it; we leave the window itself out.
    /// </summary>
    Nearest,
}

/// <summary>
/// Contrast with the world representation (Yang et al. 2023): a view should be more like the other view of its window than like
/// an average of the batch, by a margin. The defaults are the paper's, and the momentum that of the authors' code.
/// </summary>
[Runtime.ConfigName("contrawr")]
public sealed record ContraWrOptions : PretextTaskOptions
{
    /// <summary>The variant; ContraWR+ by default.</summary>
    public WorldRepresentation World { get; init; } = WorldRepresentation.Weighted;

    /// <summary>The width of the Gaussian kernel; 2 by default.</summary>
    [Range(0.01, 100)]
    public double Sigma { get; init; } = 2;

    /// <summary>The margin; 0.2 by default. With a sigma of 2, one above 0.39 can never be met.</summary>
    [Range(0, 1d)]
    public double Margin { get; init; } = 0.2;

    /// <summary>The temperature of ContraWR+'s weights; 2 by default, where the authors' code has 0.3.</summary>
    [Range(0.001, 100)]
    public double Temperature { get; init; } = 2;

    /// <summary>The X of AVG-KNN-TopX; 50 by default, and at most the rest of the batch.</summary>
    [Range(1, 1 << 20)]
    public int K { get; init; } = 50;

    /// <summary>The target network's momentum; 0.9995 by default. Short runs need about 0.99.</summary>
    [Range(0, 1d)]
    public double Momentum { get; init; } = 0.9995;

    /// <summary>Applied to each view; by default one of the paper's four.</summary>
    public IReadOnlyList<Augmentation> Augmentations { get; init; } =
    [new OneOf { Choices = [new MixedNoise(), new TwoBandFilter(), new Rotate(), new FlipHemispheres()] }];

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new ContraWrTask(this, encoder);
}
