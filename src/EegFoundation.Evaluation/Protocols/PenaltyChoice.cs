using EegFoundation.Evaluation.Metrics;

namespace EegFoundation.Evaluation.Protocols;

/// <summary>Chooses a probe's L2 penalty from its answers on folds of the training labels.</summary>
internal static class PenaltyChoice
{
    public static bool AppliesTo(EvaluationMethod method) =>
        method is EvaluationMethod.Linear or EvaluationMethod.Context or EvaluationMethod.Custom;

    /// <summary>The options whose choices are those to try within the training labels.</summary>
    public static EvaluationOptions WithGrid(EvaluationOptions options) =>
        options with
        {
            Linear = options.Linear with { CChoices = options.Linear.CChoicesWithinTraining },
        };

    /// <summary>The weight of the labels against the penalty: the smaller, the stronger the penalty.</summary>
    public static double LabelWeight(EvaluationMethod method, EvaluationOptions options) =>
        method switch
        {
            EvaluationMethod.Linear => options.Linear.C,
            EvaluationMethod.Context => options.Context.SubjectWeight,
            _ => 0, // a user's candidates come in order
        };

    /// <summary>For numbers: the strongest penalty whose pooled RMSE is within a standard error of the lowest.</summary>
    public static int StrongestNearLowestError(IReadOnlyList<ErrorSums[]> candidates)
    {
        var pooled = candidates.Select(ErrorSums.Sum).ToList();
        var (index, best) = pooled.Index().MinBy(candidate => candidate.Item.Scores.Rmse);
        var error = Jackknife.StandardError([.. candidates[index].Select(fold => best.Less(fold)!.Scores.Rmse)]);
        return pooled.FindIndex(errors => errors.Scores.Rmse <= best.Scores.Rmse + error);
    }

    /// <summary>
    /// The one-standard-error rule on pooled macro F1. Held-out labels are more like the training labels than a new subject's
    /// are, so the very best penalty on them tends to be too weak. κ would hardly notice one so strong that it loses a rare
    /// class.
    /// </summary>
    /// <param name="candidates">From the strongest penalty to the weakest, each one's answers on two or more folds.</param>
    /// <returns>The index of the choice; null if none does better than chance.</returns>
    public static int? StrongestNearBest(IReadOnlyList<ConfusionMatrix[]> candidates)
    {
        var pooled = candidates.Select(ConfusionMatrix.Sum).ToList();
        var best = pooled.Index().MaxBy(candidate => candidate.Item.MacroF1);
        if (best.Item.Kappa <= 0)
        {
            return null;
        }

        var folds = candidates[best.Index];
        var withoutEach = folds.Select((_, left) => ConfusionMatrix.Sum(folds.Where((_, fold) => fold != left)).MacroF1);
        var error = Jackknife.StandardError([.. withoutEach]);

        // With few labels the error is large, and would admit a probe that always gives the commonest class.
        return pooled.FindIndex(answers => answers.MacroF1 >= best.Item.MacroF1 - error && answers.Kappa >= best.Item.Kappa / 2);
    }
}
