using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static TorchSharp.torch;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace EegFoundation.Kernels;

/// <summary>
/// A float32 CPU tensor, [batch, filters, height, time], as a table with a column for each filter. The table is walked as one
/// row of whole vectors, against factors that repeat with the filters. Its tensor belongs to the current dispose scope.
/// </summary>
internal sealed unsafe class FilterColumns(Tensor values)
{
    // Rounds after which float32 sums are moved into doubles.
    private const int RoundsInFloat = 128;

    // The work is cut by its size alone, so that the sums do not depend on the number of threads.
    private const int ShareVectors = 1 << 13;
    private readonly Tensor table = values.detach().permute(0, 2, 3, 1).contiguous();
    private readonly int filters = (int)values.shape[1];

    public long Rows => table.numel() / filters;

    private int VectorCount => (int)(table.numel() / Vector<float>.Count);

    private int Shares => Math.Max(1, VectorCount / ShareVectors);

    private Vector<float>* Start => (Vector<float>*)FloatMemory.Of(table);

    private Span<float> Values => MemoryMarshal.Cast<byte, float>(table.bytes);

    public double[] FirstRow() => Array.ConvertAll(Values[..filters].ToArray(), value => (double)value);

    /// <summary>For each filter, the mean of (this − centre), and of its product with (other − its centre).</summary>
    public (double[] Own, double[] Products) Means(double[] centres, FilterColumns other, double[] otherCentres)
    {
        var (left, right, parts) = (Repeat(centres), Repeat(otherCentres), new (double[] Own, double[] Products)[Shares]);
        Vector<float>* first = Start, second = other.Start;
        Share((share, from, to) => parts[share] = Sums(first + from, left, second + from, right, to - from));
        var (own, products) = parts[0];
        foreach (var part in parts.Skip(1))
        {
            TensorPrimitives.Add(own, part.Own, own);
            TensorPrimitives.Add(products, part.Products, products);
        }

        for (var at = VectorCount * Vector<float>.Count; at < Values.Length; at++)
        {
            own[at % filters] += Values[at] - centres[at % filters];
            products[at % filters] += (Values[at] - centres[at % filters]) * (other.Values[at] - otherCentres[at % filters]);
        }

        double rows = Rows;
        return (Array.ConvertAll(own, sum => sum / rows), Array.ConvertAll(products, sum => sum / rows));
    }

    /// <summary>this · factors + other · otherFactors + offsets, by filter, in the shape of the tensor.</summary>
    public Tensor Combine(double[] factors, FilterColumns other, double[] otherFactors, double[] offsets)
    {
        var result = empty(table.shape, ScalarType.Float32);
        var output = MemoryMarshal.Cast<byte, float>(result.bytes);
        var (left, right, shifts) = (Repeat(factors), Repeat(otherFactors), Repeat(offsets));
        Vector<float>* first = Start, second = other.Start, target = (Vector<float>*)FloatMemory.Of(result);
        Share((_, from, to) => Mix(first + from, left, second + from, right, shifts, target + from, to - from));
        for (var at = VectorCount * Vector<float>.Count; at < output.Length; at++)
        {
            var filter = at % filters;
            output[at] = (float)((Values[at] * factors[filter]) + (other.Values[at] * otherFactors[filter]) + offsets[filter]);
        }

        return result.permute(0, 3, 1, 2).detach();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (double[] Own, double[] Products) Sums(
        Vector<float>* first, Vector<float>[] left, Vector<float>* second, Vector<float>[] right, int count)
    {
        // The table is read in its order, into a vector of sums for each place in the period of the filters.
        var filters = left.Length;
        var (own, products) = (new double[filters], new double[filters]);
        Span<Vector<float>> sums = stackalloc Vector<float>[filters], crossed = stackalloc Vector<float>[filters];
        for (var start = 0; start < count; start += RoundsInFloat * filters)
        {
            var end = Math.Min(count, start + (RoundsInFloat * filters));
            for (int at = start, phase = 0; at < end; at++, phase = phase + 1 == filters ? 0 : phase + 1)
            {
                var centred = first[at] - left[phase];
                sums[phase] += centred;
                crossed[phase] = Vector.MultiplyAddEstimate(centred, second[at] - right[phase], crossed[phase]);
            }

            Drain(MemoryMarshal.Cast<Vector<float>, float>(sums), own);
            Drain(MemoryMarshal.Cast<Vector<float>, float>(crossed), products);
        }

        return (own, products);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Drain(Span<float> sums, double[] totals)
    {
        for (var start = 0; start < sums.Length; start += totals.Length)
        {
            for (var filter = 0; filter < totals.Length; filter++)
            {
                totals[filter] += sums[start + filter];
            }
        }

        sums.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Mix(
        Vector<float>* first,
        Vector<float>[] left,
        Vector<float>* second,
        Vector<float>[] right,
        Vector<float>[] shifts,
        Vector<float>* target,
        int count)
    {
        for (int at = 0, phase = 0; at < count; at++, phase = phase + 1 == left.Length ? 0 : phase + 1)
        {
            target[at] = (first[at] * left[phase]) + (second[at] * right[phase]) + shifts[phase];
        }
    }

    // Calls work(share, first vector, end). Each share begins with the first filter.
    private void Share(Action<int, int, int> work)
    {
        var (count, shares) = (VectorCount, Shares);
        int Edge(int share) => share == shares ? count : share * ShareVectors / filters * filters;
        void Run(int share) => work(share, Edge(share), Edge(share + 1));
        if (TorchThreads.IsAvailable)
        {
            TorchThreads.Share(shares, Run);
            return;
        }

        for (var share = 0; share < shares; share++)
        {
            Run(share);
        }
    }

    private static Vector<float>[] Repeat(double[] byFilter)
    {
        var values = new float[byFilter.Length * Vector<float>.Count];
        for (var at = 0; at < values.Length; at++)
        {
            values[at] = (float)byFilter[at % byFilter.Length];
        }

        return MemoryMarshal.Cast<float, Vector<float>>(values.AsSpan()).ToArray();
    }
}
