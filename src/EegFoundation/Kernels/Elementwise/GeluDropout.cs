using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
        if (!values.FitsFloatSpan() || !values.is_contiguous() || values.numel() % Vector<float>.Count != 0
            || !TorchThreads.IsAvailable || !TunedKernels.AreOn)
        {
            return HashedDropout.Apply(nn.functional.gelu(values), rate);
        }

        var mask = DropoutMask.Draw(rate);
        return is_grad_enabled() && values.requires_grad ? Differentiable.apply(values, mask) : Map(values, null, mask);
    }

    // The outputs; or the inputs' gradient, given that of the outputs.
    private static Tensor Map(Tensor inputs, Tensor? gradient, DropoutMask mask)
    {
        static Vector<float>* Start(Tensor? values) =>
            values is null ? null : (Vector<float>*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(values.bytes));
        var result = empty(inputs.shape, ScalarType.Float32);
        Vector<float>* from = Start(inputs),
            slopes = Start(gradient),
            to = Start(result);
        var count = inputs.numel() / Vector<float>.Count;
        var shares = (int)Math.Clamp(inputs.numel() / LeastValuesAThread, 1, get_num_threads());
        TorchThreads.Share(shares, share =>
            Fill(from, slopes, to, mask, (int)(count * share / shares), (int)(count * (share + 1) / shares)));
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(Vector<float>* from, Vector<float>* slopes, Vector<float>* to, DropoutMask mask, int first, int end)
    {
        for (var at = first; at < end; at++)
        {
            var input = from[at];
            var density = Density(input);
            var below = ShareBelow(input, density);
            var value = slopes is null ? input * below : slopes[at] * Vector.MultiplyAddEstimate(input, density, below);
            to[at] = value * mask.At(at * Vector<float>.Count);
        }
    }

    // Of the standard normal; 0 far out, where products with it would be subnormal and slow.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Density(Vector<float> x)
    {
        const float Farthest = 8;
        var near = Vector.AsVectorSingle(Vector.LessThan(Vector.Abs(x), new Vector<float>(Farthest)));
        var exponent = Horner(x * x, new Vector<float>(-0.72134752f), -1.32574806f); // log2 of 1/√e and of 1/√(2π)
        return near & PowerOfTwo(exponent);
    }

    // Vector.Exp widens to double, and would take longer than all the rest.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> PowerOfTwo(Vector<float> exponent)
    {
        var whole = Vector.Round(exponent);
        var rest = (exponent - whole) * 0.69314718f;
        var series = Horner(rest, Horner(rest, Horner(rest, new Vector<float>(1f / 720), 1f / 120), 1f / 24), 1f / 6);
        series = Horner(rest, Horner(rest, Horner(rest, series, 0.5f), 1), 1);
        return Vector.AsVectorSingle(Vector.AsVectorInt32(series) + (Vector.ConvertToInt32Native(whole) << 23));
    }

    // Abramowitz and Stegun's formula 26.2.17, which is off by less than 7.5e-8.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> ShareBelow(Vector<float> x, Vector<float> density)
    {
        var t = Vector<float>.One / Horner(Vector.Abs(x), new Vector<float>(0.2316419f), 1);
        var series = Horner(t, Horner(t, new Vector<float>(1.330274429f), -1.821255978f), 1.781477937f);
        var tail = Horner(t, Horner(t, series, -0.356563782f), 0.319381530f) * t * density;
        return Vector.ConditionalSelect(Vector.LessThan(x, Vector<float>.Zero), tail, Vector<float>.One - tail);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Horner(Vector<float> x, Vector<float> higher, float coefficient) =>
        Vector.MultiplyAddEstimate(x, higher, new Vector<float>(coefficient));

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
