using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Kernels;

/// <summary>
/// Dropout by a <see cref="DropoutMask"/> on the CPU. libtorch draws its masks one value at a time there, which takes longer than
/// the layer before them.
/// </summary>
internal sealed class HashedDropout(double rate) : nn.Module<Tensor, Tensor>(nameof(HashedDropout))
{
    public static Tensor Apply(Tensor values, double rate)
    {
        if (rate == 0)
        {
            return values;
        }

        if (!values.FitsFloatSpan() || !TunedKernels.AreOn)
        {
            return nn.functional.dropout(values, rate);
        }

        var mask = empty_like(values, requires_grad: false);
        Fill(MemoryMarshal.Cast<byte, float>(mask.as_strided([mask.numel()], [1]).bytes), DropoutMask.Draw(rate));
        return values * mask;
    }

    // Sequential disposes each layer's input, so the output is a tensor of its own.
    public override Tensor forward(Tensor input) => training && rate > 0 ? Apply(input, rate) : input.alias();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(Span<float> mask, DropoutMask drawn)
    {
        for (var done = 0; done < mask.Length; done += Vector<float>.Count)
        {
            var factors = drawn.At(done);
            if (!factors.TryCopyTo(mask[done..]))
            {
                for (var lane = 0; done + lane < mask.Length; lane++)
                {
                    mask[done + lane] = factors[lane];
                }
            }
        }
    }
}
