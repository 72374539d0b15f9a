using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

internal sealed class AdamRule(TrainingOptions options) : UpdateRule
{
    private const double Epsilon = 1e-8;

    public override IReadOnlyList<string> Moments { get; } =
        options.Optimizer == OptimizerKind.Amsgrad ? ["mean", "square", "largest"] : ["mean", "square"];

    public override void Apply(Tensor parameter, Tensor gradient, Tensor[] moments, Update update)
    {
        if (update.Decay > 0 && options.Optimizer == OptimizerKind.Adamw)
        {
            parameter.mul_(1 - (update.Rate * update.Decay));
        }
        else if (update.Decay > 0)
        {
            gradient.add_(parameter, update.Decay);
        }

        var mean = moments[0].mul_(options.Beta1).add_(gradient, 1 - options.Beta1);
        var square = moments[1].mul_(options.Beta2).addcmul_(gradient, gradient, 1 - options.Beta2);
        square = moments.Length > 2 ? moments[2].copy_(maximum(moments[2], square)) : square;
        var correction = Math.Sqrt(1 - Math.Pow(options.Beta2, update.Count));
        var size = update.Rate * correction / (1 - Math.Pow(options.Beta1, update.Count));
        parameter.addcdiv_(mean, square.sqrt().add_(Epsilon * correction), -size);
    }
}
