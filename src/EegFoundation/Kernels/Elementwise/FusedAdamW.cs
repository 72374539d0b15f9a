using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Kernels;

/// <summary>One step of AdamW in one pass over the memory, where libtorch takes eight.</summary>
/// <param name="Beta1">The decay of the first moment.</param>
/// <param name="Beta2">The decay of the second moment.</param>
/// <param name="DecayFactor">What weight decay multiplies the weights by.</param>
/// <param name="StepSize">The learning rate, with both bias corrections.</param>
/// <param name="Epsilon">What is added to the root of the second moment, with its bias correction.</param>
internal readonly record struct FusedAdamW(double Beta1, double Beta2, double DecayFactor, double StepSize, double Epsilon)
{
    // Where one pass on one thread beats libtorch's eight on all.
    private const int LeastValues = 1 << 16, MostThreads = 4;

    public static bool Suits(Tensor values) =>
        values.FitsFloatSpan()
        && values.NumberOfElements >= LeastValues
        && values.is_contiguous()
        && TunedKernels.AreOn
        && get_num_threads() <= MostThreads;

    /// <summary>A view of the last values, which fill no whole vector. <see cref="Apply"/> leaves them to the caller.</summary>
    public static Tensor Remainder(Tensor values)
    {
        var count = values.numel() % Vector<float>.Count;
        return values.flatten().narrow(0, values.numel() - count, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Tensor parameter, Tensor gradient, Tensor firstMoment, Tensor secondMoment)
    {
        static Span<Vector<float>> Vectors(Tensor values) => MemoryMarshal.Cast<byte, Vector<float>>(values.bytes);
        Span<Vector<float>> weights = Vectors(parameter), gradients = Vectors(gradient);
        Span<Vector<float>> means = Vectors(firstMoment), squares = Vectors(secondMoment);
        var (beta1, oneMinusBeta1) = ((float)Beta1, (float)(1 - Beta1));
        var (beta2, oneMinusBeta2) = ((float)Beta2, (float)(1 - Beta2));
        var (decayFactor, stepSize, epsilon) = ((float)DecayFactor, (float)StepSize, new Vector<float>((float)Epsilon));
        for (var at = 0; at < weights.Length; at++)
        {
            means[at] = (means[at] * beta1) + (gradients[at] * oneMinusBeta1);
            squares[at] = (squares[at] * beta2) + (gradients[at] * gradients[at] * oneMinusBeta2);
            var step = means[at] * stepSize / (Vector.SquareRoot(squares[at]) + epsilon);
            weights[at] = (weights[at] * decayFactor) - step;
        }
    }
}
