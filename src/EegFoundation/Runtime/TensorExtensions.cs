using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Runtime;

internal static class TensorExtensions
{
    private const int MostSpanValues = int.MaxValue / sizeof(float);

    /// <summary>Scales vectors along the last dimension to length 1, in float32 or better.</summary>
    public static Tensor UnitRows(this Tensor vectors)
    {
        var exact = vectors.AtLeastFloat();
        return exact / exact.norm(-1, keepdim: true).clamp_min(1e-12);
    }

    /// <summary>Undoes autocast.</summary>
    public static Tensor AtLeastFloat(this Tensor values) => values.dtype == ScalarType.BFloat16 ? values.@float() : values;

    /// <summary>[batch, steps, features] to the means of equal stretches: [batch, <paramref name="parts"/>, features].</summary>
    public static Tensor MeansOverTime(this Tensor sequence, long parts)
    {
        // CUDA's kernel for the transposed layout runs out of shared memory in the backward pass, from some 5,000 steps on.
        var signals = sequence.transpose(1, 2);
        return nn.functional.adaptive_avg_pool1d(sequence.is_cuda ? signals.contiguous() : signals, parts).transpose(1, 2);
    }

    /// <summary>A float32 matrix as managed rows.</summary>
    public static float[][] ToRows(this Tensor matrix)
    {
        using var scope = NewDisposeScope();
        return matrix.NumberOfElements == 0
            ? []
            : [.. matrix.cpu().contiguous().data<float>().ToArray().Chunk((int)matrix.shape[1])];
    }

    /// <summary>Whether managed code can work on it as one span of floats.</summary>
    public static bool FitsFloatSpan(this Tensor values) =>
        values is { device_type: DeviceType.CPU, dtype: ScalarType.Float32, NumberOfElements: > 0 and <= MostSpanValues };
}
