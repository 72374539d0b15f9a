using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

/// <summary>
/// An optimiser: how one parameter moves, given its gradient and its moments. A subclass is its own options, and is found by name
/// in <c>training.custom_optimizer</c>. All its state lies in the moments, which are checkpointed, so that a run resumes exactly.
/// </summary>
public abstract record UpdateRule
{
    /// <summary>The tensors that it keeps for each parameter, by their names in a checkpoint.</summary>
    public abstract IReadOnlyList<string> Moments { get; }

    /// <summary>
    /// Changes the parameter and its <paramref name="moments"/> in place, and may overwrite the gradient, which is already
    /// clipped. It runs in a dispose scope, without gradients.
    /// </summary>
    public abstract void Apply(Tensor parameter, Tensor gradient, Tensor[] moments, ParameterUpdate update);

    /// <summary>Whether each value moves on its own, from moments that start as zeros, so that tensors can be joined.</summary>
    internal virtual bool IsElementwise => false;

    internal static UpdateRule For(TrainingOptions options) => options.CustomOptimizer ?? options.Optimizer switch
    {
        OptimizerKind.Sgd => new SgdRule(options.Beta1),
        OptimizerKind.Lamb => new LambRule(options),
        _ => new AdamRule(options),
    };

    /// <summary>Calls <see cref="Apply"/>. A tensor that it put in a moment's place would be disposed with its scope.</summary>
    internal void ApplyInPlace(Tensor parameter, Tensor gradient, Tensor[] moments, ParameterUpdate update)
    {
        Tensor[] given = [.. moments];
        Apply(parameter, gradient, given, update);
        if (!given.SequenceEqual(moments, ReferenceEqualityComparer.Instance))
        {
            throw new EegFoundationException(
                $"The optimiser '{Registry.NameOf(GetType())}' replaces one of its moments; change it in place, as with copy_.");
        }
    }

    /// <summary>A parameter's moments before its first update, in the caller's dispose scope.</summary>
    internal Tensor[] Start(Tensor parameter)
    {
        if (Moments.Distinct().Count() < Moments.Count)
        {
            throw new EegFoundationException($"The optimiser '{Registry.NameOf(GetType())}' gives two of its moments one name.");
        }

        // Copied, since a moment may start as the parameter itself.
        return [.. Moments.Select(name =>
        {
            using var scope = NewDisposeScope();
            return InitialMoment(name, parameter).detach().clone().MoveToOuterDisposeScope();
        })];
    }

    /// <summary>A moment before the first update, of any shape; by default zeros like the parameter.</summary>
    protected virtual Tensor InitialMoment(string name, Tensor parameter) => zeros_like(parameter);
}
