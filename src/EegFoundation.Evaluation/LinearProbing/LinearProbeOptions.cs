using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Evaluation.LinearProbing;

/// <summary>Settings of the linear probe: multinomial logistic regression on features standardised on the training set.</summary>
public sealed record LinearProbeOptions
{
    /// <summary>The inverse strength of the L2 penalty, as in scikit-learn. Above 0; default 1.</summary>
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double C { get; init; } = 1;

    /// <summary>
    /// Further values of <see cref="C"/> that are tried where there are validation subjects; 0.1, 0.01 and 0.001 by default.
    /// </summary>
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public IReadOnlyList<double> CChoices { get; init; } = [0.1, 0.01, 0.001];

    /// <summary>
    /// Those that are tried instead under <see cref="EvaluationOptions.TuneWithinTraining"/>; by default 0.1, 0.03, 0.01 and so
    /// on to 0.0001.
    /// </summary>
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public IReadOnlyList<double> CChoicesWithinTraining { get; init; } = [0.1, 0.03, 0.01, 0.003, 0.001, 0.0003, 0.0001];

    /// <summary>The most L-BFGS iterations to take. At least 1; default 500.</summary>
    [Range(1, int.MaxValue)]
    public int MaxIterations { get; init; } = 500;
}
