using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

/// <summary>
/// What one parameter's update depends on, besides its tensors. <paramref name="Count"/> is 1 for its first update.
/// </summary>
internal readonly record struct Update(double Rate, double Decay, long Count);

/// <summary>How one parameter moves, given its gradient and its moments.</summary>
internal abstract class UpdateRule
{
    /// <summary>The tensors that it keeps for each parameter, by their names in a checkpoint.</summary>
    public abstract IReadOnlyList<string> Moments { get; }

    public static UpdateRule For(TrainingOptions options) => options.Optimizer switch
    {
        OptimizerKind.Sgd => new SgdRule(options.Beta1),
        OptimizerKind.Lamb => new LambRule(options),
        _ => new AdamRule(options),
    };

    /// <summary>Changes the parameter and its moments in place, and may overwrite the gradient.</summary>
    public abstract void Apply(Tensor parameter, Tensor gradient, Tensor[] moments, Update update);
}
