using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

internal sealed class LambRule(TrainingOptions options) : UpdateRule
{
    private const double Epsilon = 1e-6;

    public override IReadOnlyList<string> Moments => ["mean", "square"];

    public override void Apply(Tensor parameter, Tensor gradient, Tensor[] moments, Update update)
    {
        double Correction(double beta) => options.Lamb.BiasCorrection ? 1 - Math.Pow(beta, update.Count) : 1;
        var mean = moments[0].mul_(options.Beta1).add_(gradient, 1 - options.Beta1) / Correction(options.Beta1);
        var square = moments[1].mul_(options.Beta2).addcmul_(gradient, gradient, 1 - options.Beta2) / Correction(options.Beta2);
        var direction = mean.div_(square.sqrt_().add_(Epsilon)).add_(parameter, update.Decay);
        var (size, length) = (parameter.norm().clamp_max(options.Lamb.MaxWeightNorm ?? float.MaxValue), direction.norm());
        parameter.addcmul_(direction, where(size.gt(0) & length.gt(0), size / length, ones_like(size)), -update.Rate);
    }
}
