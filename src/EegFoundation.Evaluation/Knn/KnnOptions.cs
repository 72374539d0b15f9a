using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Evaluation.Knn;

/// <summary>Settings of the weighted nearest-neighbour vote on cosine similarity (Caron et al. 2021, DINO).</summary>
public sealed record KnnOptions
{
    /// <summary>How many neighbours vote; all the labelled windows, where there are fewer. At least 1; default 20.</summary>
    [Range(1, int.MaxValue)]
    public int K { get; init; } = 20;

    /// <summary>
    /// Further values of <see cref="K"/> that are tried where there are validation subjects; 10, 100 and 200 by default.
    /// </summary>
    [Range(1, int.MaxValue)]
    public IReadOnlyList<int> KChoices { get; init; } = [10, 100, 200];

    /// <summary>A neighbour of similarity s votes with weight exp(s / temperature). At least 1e-6; default 0.07.</summary>
    [Range(1e-6, double.MaxValue)]
    public double Temperature { get; init; } = 0.07;
}
