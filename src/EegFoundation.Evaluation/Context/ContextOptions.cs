using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Evaluation.Context;

/// <summary>
/// Settings of the context head: a linear probe on each window, joined to its neighbours by a Markov chain of the classes. The
/// defaults were guided by the two UCDDB nights.
/// </summary>
public sealed record ContextOptions : IValidatableObject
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

    /// <summary>
    /// In the probe's loss, each class weighs its share to the power of minus this; 0 by default, and 1 for equal classes.
    /// </summary>
    [Range(0, 1d)]
    public double Balance { get; init; }

    /// <summary>
    /// Whether the classes' prior is divided out of the probe's answers before the chain, which has it too, is applied. Off by
    /// default, which counts it twice and so gives up rare classes.
    /// </summary>
    public bool DividePrior { get; init; }

    /// <summary>
    /// Whether windows without a label count among the transitions, under the probe's answer; off by default. With a small share
    /// of the labels, hardly any two are neighbours.
    /// </summary>
    public bool FillInLabels { get; init; }

    /// <summary>
    /// Whether each recording's offset and shares of the classes are estimated, from its signal alone, and corrected for; off by
    /// default. It needs <see cref="DividePrior"/>.
    /// </summary>
    public bool Adapt { get; init; }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        Adapt && !DividePrior ? [new ValidationResult("adapt needs divide_prior: true.")] : [];
}
