using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

internal sealed class SgdRule(double momentum) : UpdateRule
{
    public override IReadOnlyList<string> Moments => ["velocity"];

    public override void Apply(Tensor parameter, Tensor gradient, Tensor[] moments, Update update) =>
        parameter.add_(moments[0].mul_(momentum).add_(gradient.add_(parameter, update.Decay)), -update.Rate);
}
