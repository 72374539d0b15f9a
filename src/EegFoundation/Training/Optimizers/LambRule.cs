using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

/// <summary>
/// LAMB (You et al. 2020): w ← w − η (‖w‖ / ‖u‖) u for each tensor w, where u is Adam's direction plus the weight decay.
/// </summary>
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
        var weightNorm = parameter.norm().clamp_max(Settings.Lamb.MaxWeightNorm ?? float.MaxValue);
        var directionNorm = direction.norm();
        var trustRatio = where(weightNorm.gt(0) & directionNorm.gt(0), weightNorm / directionNorm, ones_like(weightNorm));
        parameter.addcmul_(direction, trustRatio, -update.LearningRate);
    }
}
