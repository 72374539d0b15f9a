namespace EegFoundation.Training.Optimizers;

/// <summary>What one parameter's update depends on, besides its tensors.</summary>
/// <param name="LearningRate">The rate at this step, after its schedule.</param>
/// <param name="WeightDecay">The decay at this step, which the rule applies; 0 for biases and norms.</param>
/// <param name="Count">The parameter's updates so far, this one included.</param>
public readonly record struct ParameterUpdate(double LearningRate, double WeightDecay, long Count)
{
    /// <summary>The parameter's name in its task, such as <c>head.0.weight</c>; null in a linear probe.</summary>
    public string? ParameterName { get; init; }
}
