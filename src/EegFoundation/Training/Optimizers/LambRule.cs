using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

internal sealed record LambRule(TrainingOptions Settings) : UpdateRule
{
    private const double Epsilon = 1e-6;

    public override IReadOnlyList<string> Moments => ["mean", "square"];

    public override void Apply(Tensor parameter, Tensor gradient, Tensor[] moments, ParameterUpdate update)
    {
        double Correction(double beta) => Settings.Lamb.BiasCorrection ? 1 - Math.Pow(beta, update.Count) : 1;
        var mean = moments[0].mul_(Settings.Beta1).add_(gradient, 1 - Settings.Beta1) / Correction(Settings.Beta1);
        var square =
            moments[1].mul_(Settings.Beta2).addcmul_(gradient, gradient, 1 - Settings.Beta2) / Correction(Settings.Beta2);
        var direction = mean.div_(square.sqrt_().add_(Epsilon)).add_(parameter, update.WeightDecay);
        var (size, length) = (parameter.norm().clamp_max(Settings.Lamb.MaxWeightNorm ?? float.MaxValue), direction.norm());
        parameter.addcmul_(direction, where(size.gt(0) & length.gt(0), size / length, ones_like(size)), -update.LearningRate);
    }
}
