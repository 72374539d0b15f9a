using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Training.Optimizers;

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
        var size = update.LearningRate * correction / (1 - Math.Pow(Settings.Beta1, update.Count));
        if (Settings.Optimizer == OptimizerKind.Adamw && CanFuse(parameter) && CanFuse(gradient))
        {
            Fused(
                parameter,
                gradient,
                moments,
                (float)(1 - (update.LearningRate * update.WeightDecay)),
                (float)size,
                (float)(Epsilon * correction));

            // What fills no whole vector takes the way below.
            Tensor Rest(Tensor values) =>
                values
                    .flatten()
                    .narrow(0, values.numel() / Vector<float>.Count * Vector<float>.Count, values.numel() % Vector<float>.Count);
            (parameter, gradient, moments) = (Rest(parameter), Rest(gradient), Array.ConvertAll(moments, Rest));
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
        parameter.addcdiv_(mean, square.sqrt().add_(Epsilon * correction), -size);
    }

    private static bool CanFuse(Tensor values) =>
        values.FitsFloatSpan()
        && values.NumberOfElements >= LeastFusedValues
        && values.is_contiguous()
        && TunedKernels.AreOn
        && get_num_threads() <= MostFusedThreads;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fused(Tensor parameter, Tensor gradient, Tensor[] moments, float kept, float size, float epsilon)
    {
        static Span<Vector<float>> Of(Tensor values) => MemoryMarshal.Cast<byte, Vector<float>>(values.bytes);
        Span<Vector<float>> weights = Of(parameter),
            slopes = Of(gradient),
            means = Of(moments[0]),
            squares = Of(moments[1]);
        var (beta1, beta2) = ((float)Settings.Beta1, (float)Settings.Beta2);
        var (rest1, rest2, floor) = ((float)(1 - Settings.Beta1), (float)(1 - Settings.Beta2), new Vector<float>(epsilon));
        for (var at = 0; at < weights.Length; at++)
        {
            means[at] = (means[at] * beta1) + (slopes[at] * rest1);
            squares[at] = (squares[at] * beta2) + (slopes[at] * slopes[at] * rest2);
            weights[at] = (weights[at] * kept) - (means[at] * size / (Vector.SquareRoot(squares[at]) + floor));
        }
    }
}
