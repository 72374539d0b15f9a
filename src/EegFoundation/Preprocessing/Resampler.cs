using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EegFoundation.Preprocessing;

/// <summary>
/// Polyphase resampling with the Kaiser-windowed sinc of SciPy's <c>resample_poly</c>, which it equals for a ratio of moderate
/// integers. For any other ratio each output takes the nearest of many phases, found from its own index, so nothing drifts.
/// </summary>
internal sealed class Resampler
{
    private const int MostPhases = 1 << 14;
    private const int ZeroCrossings = 10;
    private const double KaiserBeta = 5;

    public Resampler(double fromHz, double toHz)
    {
        (Phases, Step) = Grid(fromHz / toHz);
        var width = Math.Max(Phases, Step);
        var reach = Phases == Step ? 0 : ZeroCrossings * width;
        Lead = (int)(reach / Phases);
        var needed = Lead + (int)((reach + Phases - 1) / Phases) + 1;
        Taps = (needed + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

        var kernel = new double[Phases * Taps];
        for (var i = 0; i < kernel.Length; i++)
        {
            var distance = Math.Abs((double)(i % Taps - Lead) * Phases - i / Taps);
            kernel[i] = distance <= reach ? WindowedSinc(distance / width) : 0;
        }

        var gain = Phases / kernel.Sum();
        Weights = Array.ConvertAll(kernel, weight => (float)(weight * gain));
    }

    /// <summary>The positions that an output can take from one input to the next.</summary>
    public int Phases { get; }

    /// <summary>The distance between outputs, in phases.</summary>
    public double Step { get; }

    /// <summary>The inputs that one output is made from.</summary>
    public int Taps { get; }

    /// <summary>How many of those precede the input at or before the output.</summary>
    public int Lead { get; }

    /// <summary>[phases, taps].</summary>
    public float[] Weights { get; }

    /// <summary>
    /// Gives the outputs from <paramref name="first"/> on. <paramref name="read"/> is also asked for samples past both ends.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(SampleReader read, long first, Span<float> destination)
    {
        var origin = Position(first) / Phases;
        var length = (int)(Position(first + destination.Length - 1) / Phases - origin) + Taps;
        var input = ArrayPool<float>.Shared.Rent(length);
        read(origin - Lead, input.AsSpan(0, length));

        // With a rational ratio, outputs a whole number of periods apart share their weights: those are made four at a time.
        var periods = double.IsInteger(Step) ? destination.Length / (4 * Phases) : 0;
        var (outputStride, inputStride) = (periods * Phases, (int)(periods * Step));
        for (var i = 0; i < outputStride; i++)
        {
            var weights = Locate(first + i, origin, out var start);
            FourDots(input.AsSpan(start), inputStride, weights, destination[i..], outputStride);
        }

        for (var i = 4 * outputStride; i < destination.Length; i++)
        {
            var weights = Locate(first + i, origin, out var start);
            destination[i] = TensorPrimitives.Dot(input.AsSpan(start, Taps), weights);
        }

        ArrayPool<float>.Shared.Return(input);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Position(long output) => double.ConvertToIntegerNative<long>(output * Step + 0.5);

    /// <summary>An output's weights, and how far after input <paramref name="origin"/> it lies.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<float> Locate(long output, long origin, out int start)
    {
        // In doubles, since a 64-bit integer division would cost as much as the dot product.
        var position = Position(output) - origin * Phases;
        start = double.ConvertToIntegerNative<int>((position + 0.5) / Phases);
        return Weights.AsSpan((int)(position - (long)start * Phases) * Taps, Taps);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FourDots(
        ReadOnlySpan<float> input, int inputStride, ReadOnlySpan<float> weights, Span<float> output, int outputStride)
    {
        // The slice checks the bounds once, for all the loads below.
        ref var samples = ref MemoryMarshal.GetReference(input[..(3 * inputStride + weights.Length)]);
        var (offset, stride) = ((nuint)0, (nuint)inputStride);
        Vector<float> a = default, b = default, c = default, d = default;
        foreach (var weight in MemoryMarshal.Cast<float, Vector<float>>(weights))
        {
            a = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref samples, offset), weight, a);
            b = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref samples, offset + stride), weight, b);
            c = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref samples, offset + 2 * stride), weight, c);
            d = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref samples, offset + 3 * stride), weight, d);
            offset += (nuint)Vector<float>.Count;
        }

        (output[0], output[outputStride]) = (Vector.Sum(a), Vector.Sum(b));
        (output[2 * outputStride], output[3 * outputStride]) = (Vector.Sum(c), Vector.Sum(d));
    }

    private static (int Phases, double Step) Grid(double inputsPerOutput)
    {
        for (var phases = 1; phases <= MostPhases && phases * inputsPerOutput <= 4 * MostPhases; phases++)
        {
            var step = phases * inputsPerOutput;
            if (Math.Abs(step - Math.Round(step)) <= 1e-12 * step)
            {
                return (phases, Math.Round(step));
            }
        }

        var most = (int)Math.Ceiling(MostPhases / Math.Max(1, inputsPerOutput));
        return (most, most * inputsPerOutput);
    }

    private static double WindowedSinc(double crossings)
    {
        var share = crossings / ZeroCrossings;
        var window = MathNet.Numerics.SpecialFunctions.BesselI0(KaiserBeta * Math.Sqrt(Math.Max(0, 1 - share * share)));
        return crossings == 0 ? window : window * double.SinPi(crossings) / (Math.PI * crossings);
    }
}
