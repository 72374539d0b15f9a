using System.Numerics;
using System.Runtime.CompilerServices;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Kernels;

/// <summary>ELU after a <see cref="SignalConvolution"/>. On the CPU, libtorch's costs as much as a narrow one.</summary>
internal sealed unsafe class VectorElu() : nn.Module<Tensor, Tensor>(nameof(VectorElu))
{
    private const int LeastValues = 1 << 14;

    // Several, so that a faster thread can take more.
    private const int SharesAThread = 8;
    private const int MantissaBits = 23, ExponentBias = 127;
    private const float Ln2 = 0.6931471806f, Log2E = 1.442695041f;

    // Far lower, the exponential would be subnormal and slow.
    private const float LowestInput = -60;

    public override Tensor forward(Tensor input) =>
        !Suits(input) ? nn.functional.elu(input, 1)
        : is_grad_enabled() && input.requires_grad ? Differentiable.apply(input)
        : Map(input, null);

    private static bool Suits(Tensor input) =>
        TunedKernels.AreOn
        && TorchThreads.IsAvailable
        && input.FitsFloatSpan()
        && input is { ndim: 4, NumberOfElements: >= LeastValues };

    // The outputs; or the inputs' gradient, given that of the outputs.
    private static Tensor Map(Tensor inputs, Tensor? outputGradient)
    {
        using var scope = NewDisposeScope();
        var result = FloatMemory.EmptyFiltersLast(inputs.shape);
        float* from = FloatMemory.FiltersLast(inputs), to = FloatMemory.FiltersLast(result);
        var gradients = outputGradient is null ? null : FloatMemory.FiltersLast(outputGradient);
        var count = inputs.numel();
        var shares = (int)Math.Min(count / LeastValues, SharesAThread * get_num_threads());
        TorchThreads.Share(shares, share => Fill(from, gradients, to, count * share / shares, count * (share + 1) / shares));
        return result.MoveToOuterDisposeScope();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(float* from, float* gradients, float* to, long first, long end)
    {
        for (var next = first; next < end; next += Vector<float>.Count)
        {
            var at = Math.Min(next, end - Vector<float>.Count); // the last vector overlaps the one before it
            var input = Vector.Load(from + at);
            var (power, remainder) = Exponential(Vector.MaxNative(input, Vector.Create(LowestInput)));
            var isNegative = Vector.LessThan(input, Vector<float>.Zero);
            if (gradients is null)
            {
                var expMinusOne = Vector.MultiplyAddEstimate(power, remainder, power - Vector<float>.One);
                Vector.ConditionalSelect(isNegative, expMinusOne, input).Store(to + at);
            }
            else
            {
                var exp = Vector.MultiplyAddEstimate(power, remainder, power);
                var derivative = Vector.ConditionalSelect(isNegative, exp, Vector<float>.One);
                (derivative * Vector.Load(gradients + at)).Store(to + at);
            }
        }
    }

    // exp(x) = Power · (1 + Remainder), with a power of 2. Kept apart, they give exp(x) − 1 near 0 without cancellation.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<float> Power, Vector<float> Remainder) Exponential(Vector<float> x)
    {
        // Adding 1.5 · 2^23 rounds to a whole number, which then stands in the lowest bits.
        var rounder = Vector.Create(12582912f);
        var shifted = Vector.MultiplyAddEstimate(x, Vector.Create(Log2E), rounder);
        var reduced = Vector.MultiplyAddEstimate(shifted - rounder, Vector.Create(-Ln2), x);
        var series = Vector.MultiplyAddEstimate(reduced, Vector.Create(1f / 5040), Vector.Create(1f / 720));
        series = Vector.MultiplyAddEstimate(reduced, series, Vector.Create(1f / 120));
        series = Vector.MultiplyAddEstimate(reduced, series, Vector.Create(1f / 24));
        series = Vector.MultiplyAddEstimate(reduced, series, Vector.Create(1f / 6));
        series = Vector.MultiplyAddEstimate(reduced, series, Vector.Create(1f / 2));
        var power = Vector.AsVectorSingle((Vector.AsVectorInt32(shifted) + Vector.Create(ExponentBias)) << MantissaBits);
        return (power, Vector.MultiplyAddEstimate(reduced * reduced, series, reduced));
    }

    private sealed class Differentiable : autograd.SingleTensorFunction<Differentiable>
    {
        public override string Name => nameof(VectorElu);

        public override Tensor forward(autograd.AutogradContext ctx, params object[] vars)
        {
            ctx.save_for_backward([(Tensor)vars[0]]);
            return Map((Tensor)vars[0], null);
        }

        public override List<Tensor> backward(autograd.AutogradContext ctx, Tensor grad_output) =>
            Gradients.HandOver(grad_output, () => [Map(ctx.get_saved_variables()[0], grad_output)]);
    }
}
