using System.Numerics;
using System.Runtime.CompilerServices;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Kernels;

/// <summary>
/// GELU and then dropout, on the CPU in one pass that stores no mask. libtorch's GELU compiles and keeps a kernel for every
/// shape. Masked batches bring a new one each step, and those kernels litter the heap until it is three times a step's need.
/// </summary>
internal static unsafe class GeluDropout
{
    private const int LeastValuesAThread = 1 << 14;

    public static Tensor Apply(Tensor values, double rate)
    {
        if (!Suits(values))
        {
            return HashedDropout.Apply(nn.functional.gelu(values), rate);
        }

        var mask = DropoutMask.Draw(rate);
        return is_grad_enabled() && values.requires_grad ? Differentiable.apply(values, mask) : Map(values, null, mask);
    }

    private static bool Suits(Tensor values) =>
        TunedKernels.AreOn
        && TorchThreads.IsAvailable
        && values.FitsFloatSpan()
        && values.is_contiguous()
        && values.numel() % Vector<float>.Count == 0;

    // The outputs; or the inputs' gradient, given that of the outputs.
    private static Tensor Map(Tensor inputs, Tensor? outputGradient, DropoutMask mask)
    {
        var result = empty(inputs.shape, ScalarType.Float32);
        Vector<float>* from = (Vector<float>*)FloatMemory.Of(inputs), to = (Vector<float>*)FloatMemory.Of(result);
        var gradients = outputGradient is null ? null : (Vector<float>*)FloatMemory.Of(outputGradient);
        var count = inputs.numel() / Vector<float>.Count;
        var shares = (int)Math.Clamp(inputs.numel() / LeastValuesAThread, 1, get_num_threads());
        TorchThreads.Share(shares, share =>
            Fill(from, gradients, to, mask, (int)(count * share / shares), (int)(count * (share + 1) / shares)));
        return result;
    }

    // GELU(x) = x · Φ(x), whose derivative is x · φ(x) + Φ(x).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(
        Vector<float>* from, Vector<float>* gradients, Vector<float>* to, DropoutMask mask, int first, int end)
    {
        for (var at = first; at < end; at++)
        {
            var input = from[at];
            var density = StandardNormal.Density(input);
            var cdf = StandardNormal.Cdf(input, density);
            var value = gradients is null ? input * cdf : gradients[at] * Vector.MultiplyAddEstimate(input, density, cdf);
            to[at] = value * mask.At(at * Vector<float>.Count);
        }
    }

    private sealed class Differentiable : autograd.SingleTensorFunction<Differentiable>
    {
        public override string Name => nameof(GeluDropout);

        public override Tensor forward(autograd.AutogradContext ctx, params object[] vars)
        {
            ctx.save_for_backward([(Tensor)vars[0]]);
            ctx.save_data(Name, vars[1]);
            return Map((Tensor)vars[0], null, (DropoutMask)vars[1]);
        }

        public override List<Tensor> backward(autograd.AutogradContext ctx, Tensor grad_output) =>
            [
                .. Gradients.HandOver(grad_output, () =>
                    [Map(ctx.get_saved_variables()[0], grad_output.contiguous(), (DropoutMask)ctx.get_data(Name))]),
                null!,
            ];
    }
}
