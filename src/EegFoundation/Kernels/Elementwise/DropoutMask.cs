using System.Numerics;
using System.Runtime.CompilerServices;
using static TorchSharp.torch;

namespace EegFoundation.Kernels;

/// <summary>A dropout mask as a hash of each value's place, under a key from torch's generator.</summary>
internal readonly struct DropoutMask
{
    private readonly Vector<uint> firstPlaces,
        salt,
        threshold;
    private readonly Vector<float> keptScale;

    private DropoutMask(long key, double rate)
    {
        (firstPlaces, salt) = (Vector.CreateSequence((uint)key, 1u), new Vector<uint>((uint)(key >> 31)));
        (threshold, keptScale) = (new Vector<uint>((uint)(rate * uint.MaxValue)), new Vector<float>((float)(1 / (1 - rate))));
    }

    /// <summary>A rate of 0 keeps all, and leaves the generator alone.</summary>
    public static DropoutMask Draw(double rate) =>
        new(rate == 0 ? 0 : randint(long.MaxValue, [1], ScalarType.Int64, CPU).item<long>(), rate);

    /// <summary>The factors of the values from <paramref name="place"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<float> At(int place)
    {
        // MurmurHash3's finaliser, with the key's other half between its rounds.
        var bits = firstPlaces + new Vector<uint>((uint)place);
        bits = (bits ^ (bits >> 16)) * 0x85EBCA6B;
        bits = (bits ^ (bits >> 13) ^ salt) * 0xC2B2AE35;
        return keptScale & Vector.AsVectorSingle(Vector.GreaterThanOrEqual(bits ^ (bits >> 16), threshold));
    }
}
