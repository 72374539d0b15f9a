using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EegFoundation.Preprocessing;

internal static class ChannelScaler
{
    /// <summary>
    /// Scales <paramref name="samples"/> in place by the statistics of the usable ones; with none, it only clips.
    /// </summary>
    public static PreparedChannel Scale(
        string label, string unit, float[] samples, IReadOnlyList<SampleSpan> usable, PreprocessingOptions options)
    {
        var parts = usable.Select(span => new ArraySegment<float>(samples, (int)span.First, (int)span.Count)).ToArray();
        var (scale, offset, spread) = Scale(samples, parts, options);
        return new(label, unit, scale, offset, spread);
    }

    /// <summary>Scales <paramref name="samples"/> in place by the statistics of <paramref name="parts"/>.</summary>
    public static (double Scale, double Offset, double Spread) Scale(
        float[] samples, ArraySegment<float>[] parts, PreprocessingOptions options)
    {
        var quartiles = parts.Length == 0 ? new double[3] : Quantiles.Of(parts, 0.25, 0.5, 0.75);
        var spread = quartiles[2] - quartiles[0];
        if (options.Scaling is Scaling.None or Scaling.WindowPercentile)
        {
            return (1, 0, spread);
        }

        if (options.Scaling == Scaling.HundredMicrovolts)
        {
            TensorPrimitives.Divide(samples, 100, samples);
            return (100, 0, spread);
        }

        var (centre, width) = options.Scaling == Scaling.ZScore && parts.Length > 0 ? Moments(parts) : (quartiles[1], spread);
        var (offset, scale) = ((float)centre, float.IsNormal((float)width) ? (float)width : 1);
        var limit = (float)Math.Min(options.Clip ?? double.MaxValue, float.MaxValue);
        Normalize(samples, offset, scale, limit);
        return (scale, offset, spread);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Normalize(Span<float> samples, float offset, float scale, float limit)
    {
        var vectors = MemoryMarshal.Cast<float, Vector<float>>(samples);
        var (offsets, scales, limits) = (Vector.Create(offset), Vector.Create(scale), Vector.Create(limit));
        foreach (ref var values in vectors)
        {
            values = Vector.Clamp((values - offsets) / scales, -limits, limits);
        }

        foreach (ref var value in samples[(vectors.Length * Vector<float>.Count)..])
        {
            value = Math.Clamp((value - offset) / scale, -limit, limit);
        }
    }

    private static (double Mean, double Deviation) Moments(ArraySegment<float>[] parts)
    {
        // Summing about one of the values keeps a large offset from cancelling the variance.
        var (pivot, count, sum, squares) = ((double)parts[0][0], parts.Sum(part => part.Count), 0.0, 0.0);
        foreach (var part in parts)
        {
            foreach (var value in part.AsSpan())
            {
                sum += value - pivot;
                squares += (value - pivot) * (value - pivot);
            }
        }

        return (pivot + sum / count, Math.Sqrt(Math.Max(0, squares - sum * sum / count) / count));
    }
}
