using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Evaluation.Context;

/// <summary>
/// Settings of the context head: a linear probe on each window, joined to its neighbours by a Markov chain of the classes. The
/// defaults were guided by the two UCDDB nights.
/// </summary>
public sealed record ContextOptions
{
    /// <summary>
    /// The weight of one subject's labels against the probe's L2 penalty; 2 by default. A person's windows are far from
    /// independent, so the penalty gives way to more subjects, not to more windows.
    /// </summary>
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double SubjectWeight { get; init; } = 2;

    /// <summary>Further values of that weight, tried where there are validation subjects; 20 and 200 by default.</summary>
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public IReadOnlyList<double> SubjectWeightChoices { get; init; } = [20, 200];

    /// <summary>
    /// The power to which the counted transitions are raised; 0.3 by default, and 0 for no context. It is below 1 because
    /// neighbours' errors go together, and a full chain would trust them twice.
    /// </summary>
    [Range(0, 1d)]
    public double Smoothing { get; init; } = 0.3;
}
