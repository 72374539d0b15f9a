using System.Buffers;
using System.Numerics.Tensors;

namespace EegFoundation.Preprocessing;

/// <summary>The part of <see cref="Scaling.WindowPercentile"/> that waits until a window is cut.</summary>
internal static class WindowScaler
{
    private const double Share = 0.95, Epsilon = 1e-8;

    /// <summary>Scales one channel of one window in place, and gives the divisor.</summary>
    public static float Scale(Span<float> samples)
    {
        var buffer = ArrayPool<float>.Shared.Rent(samples.Length);
        var sizes = buffer.AsSpan(0, samples.Length);
        TensorPrimitives.Abs(samples, sizes);
        sizes.Sort();
        var rank = Share * (sizes.Length - 1);
        var divisor = (float)(double.Lerp(sizes[(int)rank], sizes[(int)Math.Ceiling(rank)], rank % 1) + Epsilon);
        ArrayPool<float>.Shared.Return(buffer);

        TensorPrimitives.Divide(samples, divisor, samples);
        return divisor;
    }
}
