using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>
/// Smaller sets of the training labels to evaluate with (config section <c>evaluation.budgets</c>); none by default.
/// </summary>
public sealed record BudgetOptions
{
    /// <summary>Numbers of labelled recordings.</summary>
    [Range(1, int.MaxValue)]
    public IReadOnlyList<int> Recordings { get; init; } = [];

    /// <summary>Numbers of labelled subjects.</summary>
    [Range(1, int.MaxValue)]
    public IReadOnlyList<int> Subjects { get; init; } = [];

    /// <summary>Shares of the labelled windows, drawn from all training recordings.</summary>
    [Range(0, 1d, MinimumIsExclusive = true)]
    public IReadOnlyList<double> Shares { get; init; } = [];
}
