using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Layers;

/// <summary>
/// A float32 CPU tensor, [batch, filters, height, time], as a table with a column for each filter. The table is walked as one
/// row of whole vectors, against factors that repeat with the filters. Its tensor belongs to the current dispose scope.
/// </summary>
internal sealed class FilterColumns(Tensor values)
{
    // Rounds after which float32 sums are moved into doubles.
    private const int RoundsInFloat = 128;
    private readonly Tensor table = values.detach().permute(0, 2, 3, 1).contiguous();
    private readonly int filters = (int)values.shape[1];

    public long Rows => table.numel() / filters;

    private Span<float> Values => MemoryMarshal.Cast<byte, float>(table.bytes);

    public double[] FirstRow() => Array.ConvertAll(Values[..filters].ToArray(), value => (double)value);

    /// <summary>For each filter, the mean of (this − centre), and of its product with (other − its centre).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Own, double[] Products) Means(double[] centres, FilterColumns other, double[] otherCentres)
    {
        var (own, products) = (new double[filters], new double[filters]);
        var (left, right) = (Repeat(centres), Repeat(otherCentres));
        Span<Vector<float>> first = Vectors(Values), second = Vectors(other.Values);
        for (var start = 0; start < first.Length; start += RoundsInFloat * filters)
        {
            var end = Math.Min(first.Length, start + (RoundsInFloat * filters));
            for (var phase = 0; phase < filters; phase++)
            {
                Vector<float> sum = default, product = default;
                for (var at = start + phase; at < end; at += filters)
                {
                    sum += first[at] - left[phase];
                    product += (first[at] - left[phase]) * (second[at] - right[phase]);
                }

                for (int lane = 0, filter = phase * Vector<float>.Count % filters; lane < Vector<float>.Count; lane++)
                {
                    (own[filter], products[filter]) = (own[filter] + sum[lane], products[filter] + product[lane]);
                    filter = filter + 1 == filters ? 0 : filter + 1;
                }
            }
        }

        for (var at = first.Length * Vector<float>.Count; at < Values.Length; at++)
        {
            own[at % filters] += Values[at] - centres[at % filters];
            products[at % filters] += (Values[at] - centres[at % filters]) * (other.Values[at] - otherCentres[at % filters]);
        }

        double rows = Rows;
        return (Array.ConvertAll(own, sum => sum / rows), Array.ConvertAll(products, sum => sum / rows));
    }

    /// <summary>this · factors + other · otherFactors + offsets, by filter, in the shape of the tensor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Tensor Combine(double[] factors, FilterColumns other, double[] otherFactors, double[] offsets)
    {
        var result = empty(table.shape, ScalarType.Float32);
        var output = MemoryMarshal.Cast<byte, float>(result.bytes);
        var (left, right, shifts) = (Repeat(factors), Repeat(otherFactors), Repeat(offsets));
        Span<Vector<float>> first = Vectors(Values), second = Vectors(other.Values), target = Vectors(output);
        for (int at = 0, phase = 0; at < target.Length; at++, phase = phase + 1 == left.Length ? 0 : phase + 1)
        {
            target[at] = (first[at] * left[phase]) + (second[at] * right[phase]) + shifts[phase];
        }

        for (var at = target.Length * Vector<float>.Count; at < output.Length; at++)
        {
            var filter = at % filters;
            output[at] = (float)((Values[at] * factors[filter]) + (other.Values[at] * otherFactors[filter]) + offsets[filter]);
        }

        return result.permute(0, 3, 1, 2).detach();
    }

    private static Span<Vector<float>> Vectors(Span<float> values) => MemoryMarshal.Cast<float, Vector<float>>(values);

    private static Vector<float>[] Repeat(double[] byFilter)
    {
        var values = new float[byFilter.Length * Vector<float>.Count];
        for (var at = 0; at < values.Length; at++)
        {
            values[at] = (float)byFilter[at % byFilter.Length];
        }

        return Vectors(values).ToArray();
    }
}
