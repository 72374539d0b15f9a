using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

/// <summary>
/// Adam (Kingma and Ba 2015), AdamW (Loshchilov and Hutter 2019) and AMSGrad (Reddi et al. 2018): w ← w − η m̂ / (√v̂ + ε), for
/// the bias-corrected running means m̂ of the gradient and v̂ of its square.
/// </summary>
internal sealed record AdamRule(TrainingOptions Settings) : UpdateRule
{
    private const double Epsilon = 1e-8;

    // Where one pass on one thread beats libtorch's eight on all.
    private const int LeastFusedValues = 1 << 16,
        MostFusedThreads = 4;

    public override IReadOnlyList<string> Moments { get; } =
        Settings.Optimizer == OptimizerKind.Amsgrad ? ["mean", "square", "largest"] : ["mean", "square"];

    internal override bool IsElementwise => true;

    public override void Apply(Tensor parameter, Tensor gradient, Tensor[] moments, ParameterUpdate update)
    {
        var correction = Math.Sqrt(1 - Math.Pow(Settings.Beta2, update.Count));
        var stepSize = update.LearningRate * correction / (1 - Math.Pow(Settings.Beta1, update.Count));
        if (Settings.Optimizer == OptimizerKind.Adamw && CanFuse(parameter) && CanFuse(gradient))
        {
            Fused(
                parameter,
                gradient,
                moments,
                (float)(1 - (update.LearningRate * update.WeightDecay)),
                (float)stepSize,
                (float)(Epsilon * correction));

            // What fills no whole vector takes the way below.
            static Tensor Remainder(Tensor values)
            {
                var count = values.numel() % Vector<float>.Count;
                return values.flatten().narrow(0, values.numel() - count, count);
            }

            parameter = Remainder(parameter);
            gradient = Remainder(gradient);
            moments = Array.ConvertAll(moments, Remainder);
        }

        if (update.WeightDecay > 0 && Settings.Optimizer == OptimizerKind.Adamw)
        {
            parameter.mul_(1 - (update.LearningRate * update.WeightDecay));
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

    private static bool CanFuse(Tensor values) =>
        values.FitsFloatSpan()
        && values.NumberOfElements >= LeastFusedValues
        && values.is_contiguous()
        && TunedKernels.AreOn
        && get_num_threads() <= MostFusedThreads;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fused(Tensor parameter, Tensor gradient, Tensor[] moments, float decayFactor, float stepSize, float epsilon)
    {
        static Span<Vector<float>> Of(Tensor values) => MemoryMarshal.Cast<byte, Vector<float>>(values.bytes);
        Span<Vector<float>> weights = Of(parameter),
            gradients = Of(gradient),
            means = Of(moments[0]),
            squares = Of(moments[1]);
        var beta1 = (float)Settings.Beta1;
        var beta2 = (float)Settings.Beta2;
        var oneMinusBeta1 = (float)(1 - Settings.Beta1);
        var oneMinusBeta2 = (float)(1 - Settings.Beta2);
        var floor = new Vector<float>(epsilon);
        for (var at = 0; at < weights.Length; at++)
        {
            means[at] = (means[at] * beta1) + (gradients[at] * oneMinusBeta1);
            squares[at] = (squares[at] * beta2) + (gradients[at] * gradients[at] * oneMinusBeta2);
            weights[at] = (weights[at] * decayFactor) - (means[at] * stepSize / (Vector.SquareRoot(squares[at]) + floor));
        }
    }
}
