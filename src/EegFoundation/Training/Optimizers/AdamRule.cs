using EegFoundation.Kernels;
using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

/// <summary>
/// Adam (Kingma and Ba 2014): w ← w − η m̂ / (√v̂ + ε), for the bias-corrected running means m̂ of the gradient and v̂ of its
/// square. AdamW (Loshchilov and Hutter 2019) decays w apart from the gradient, and AMSGrad takes the largest v so far.
/// </summary>
internal sealed record AdamRule(TrainingOptions Settings) : UpdateRule
{
    private const double Epsilon = 1e-8;

    public override IReadOnlyList<string> Moments { get; } =
        Settings.Optimizer == OptimizerKind.Amsgrad ? ["mean", "square", "largest"] : ["mean", "square"];

    internal override bool IsElementwise => true;

    public override void Apply(Tensor parameter, Tensor gradient, Tensor[] moments, ParameterUpdate update)
    {
        var correction = Math.Sqrt(1 - Math.Pow(Settings.Beta2, update.Count));
        var stepSize = update.LearningRate * correction / (1 - Math.Pow(Settings.Beta1, update.Count));
        var decayFactor = 1 - (update.LearningRate * update.WeightDecay);
        if (Settings.Optimizer == OptimizerKind.Adamw && FusedAdamW.Suits(parameter) && FusedAdamW.Suits(gradient))
        {
            var kernel = new FusedAdamW(Settings.Beta1, Settings.Beta2, decayFactor, stepSize, Epsilon * correction);
            kernel.Apply(parameter, gradient, moments[0], moments[1]);

            // What the kernel leaves over takes the way below.
            (parameter, gradient) = (FusedAdamW.Remainder(parameter), FusedAdamW.Remainder(gradient));
            moments = Array.ConvertAll(moments, FusedAdamW.Remainder);
        }

        if (update.WeightDecay > 0 && Settings.Optimizer == OptimizerKind.Adamw)
        {
            parameter.mul_(decayFactor);
        }
        else if (update.WeightDecay > 0)
        {
            gradient.add_(parameter, update.WeightDecay);
        }

        var mean = moments[0].mul_(Settings.Beta1).add_(gradient, 1 - Settings.Beta1);
        var square = moments[1].mul_(Settings.Beta2).addcmul_(gradient, gradient, 1 - Settings.Beta2);
        square = moments.Length > 2 ? moments[2].copy_(maximum(moments[2], square)) : square;
        parameter.addcdiv_(mean, square.sqrt().add_(Epsilon * correction), -stepSize);
    }
}
