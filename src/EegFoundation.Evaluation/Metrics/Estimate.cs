using static System.FormattableString;

namespace EegFoundation.Evaluation.Metrics;

/// <summary>A score, or a difference of scores, over trials.</summary>
/// <param name="Mean">The mean of the trials.</param>
/// <param name="Std">Their sample standard deviation; null for one trial.</param>
/// <param name="Low">The lower end of the 95% t interval over the test subjects; null for fewer than three.</param>
/// <param name="High">Its upper end.</param>
/// <param name="Trials">Each trial's value.</param>
public sealed record Estimate(double Mean, double? Std, double? Low, double? High, IReadOnlyList<double> Trials)
{
    /// <summary>Such as <c>0.780 ± 0.012 [0.741, 0.815]</c>.</summary>
    public override string ToString() =>
        Invariant($"{Mean:0.000}")
        + (Std > 1e-9 ? Invariant($" ± {Std:0.000}") : "")
        + (Low is null ? "" : Invariant($" [{Low:0.000}, {High:0.000}]"));
}
