using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Layers;

/// <summary>
/// Dropout whose mask, on the CPU, is a hash of each value's place, under a key from torch's generator. libtorch draws its masks
/// one value at a time there, which takes longer than the layer before them.
/// </summary>
internal sealed class HashedDropout(double rate) : nn.Module<Tensor, Tensor>(nameof(HashedDropout))
{
    public static Tensor Apply(Tensor values, double rate)
    {
        if (rate == 0)
        {
            return values;
        }

        if (!values.FitsFloatSpan())
        {
            return nn.functional.dropout(values, rate);
        }

        var mask = empty_like(values, requires_grad: false);
        var key = randint(long.MaxValue, [1], ScalarType.Int64, CPU).item<long>();
        Fill(MemoryMarshal.Cast<byte, float>(mask.as_strided([mask.numel()], [1]).bytes), key, rate);
        return values * mask;
    }

    // Sequential disposes each layer's input, so the output is a tensor of its own.
    public override Tensor forward(Tensor input) => training && rate > 0 ? Apply(input, rate) : input.alias();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill(Span<float> mask, long key, double rate)
    {
        var (threshold, kept) = (new Vector<uint>((uint)(rate * uint.MaxValue)), new Vector<float>((float)(1 / (1 - rate))));
        var (places, salt) = (Vector.CreateSequence((uint)key, 1u), new Vector<uint>((uint)(key >> 31)));
        for (var done = 0; done < mask.Length; done += Vector<uint>.Count, places += new Vector<uint>((uint)Vector<uint>.Count))
        {
            // MurmurHash3's finaliser, with the key's other half between its rounds.
            var bits = (places ^ (places >> 16)) * 0x85EBCA6B;
            bits = (bits ^ (bits >> 13) ^ salt) * 0xC2B2AE35;
            var factors = kept & Vector.AsVectorSingle(Vector.GreaterThanOrEqual(bits ^ (bits >> 16), threshold));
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
