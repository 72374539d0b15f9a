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

    /// <summary>A float32 tensor's values, for managed code that works in double precision.</summary>
    public static double[] ToDoubles(this Tensor values)
    {
        using var scope = NewDisposeScope();
        return values.cpu().@double().contiguous().data<double>().ToArray();
    }

    public static double[][] ToDoubleRows(this Tensor matrix) => [.. matrix.ToDoubles().Chunk((int)matrix.shape[1])];

    /// <summary>Managed rows as a float32 matrix.</summary>
    public static Tensor ToTensor(this IReadOnlyList<double[]> rows) =>
        tensor(rows.SelectMany(row => row, (_, value) => (float)value).ToArray(), [rows.Count, rows[0].Length]);

    /// <summary>Whether managed code can work on it as one span of floats.</summary>
    public static bool FitsFloatSpan(this Tensor values) =>
        values is { device_type: DeviceType.CPU, dtype: ScalarType.Float32, NumberOfElements: > 0 and <= MostSpanValues };
}
