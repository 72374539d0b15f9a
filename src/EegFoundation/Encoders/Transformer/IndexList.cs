using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>Where one list lies in an <see cref="IndexTable"/>.</summary>
internal readonly record struct IndexList(int First, int Length)
{
    public Tensor In(Tensor uploaded) => uploaded.narrow(0, First, Length);
}
