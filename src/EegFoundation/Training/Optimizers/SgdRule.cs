using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

/// <summary>Gradient descent with momentum μ and weight decay λ: v ← μ v + g + λ w, and then w ← w − η v.</summary>
internal sealed record SgdRule(double Momentum) : UpdateRule
{
    public override IReadOnlyList<string> Moments => ["velocity"];

    internal override bool IsElementwise => true;

    public override void Apply(Tensor parameter, Tensor gradient, Tensor[] moments, ParameterUpdate update) =>
        parameter.add_(moments[0].mul_(Momentum).add_(gradient.add_(parameter, update.WeightDecay)), -update.LearningRate);
}
