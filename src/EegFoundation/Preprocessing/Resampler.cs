using System.Buffers;
using System.Numerics;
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
        var perPhase = 1.0 / Phases;
        for (var i = 0; i < destination.Length; i++)
        {
            // A multiplication, since an integer division would cost as much as the dot product.
            var position = Position(first + i) - origin * Phases;
            var start = double.ConvertToIntegerNative<int>((position + 0.5) * perPhase);
            var phase = (int)(position - (long)start * Phases);
            destination[i] = Dot(input.AsSpan(start, Taps), Weights.AsSpan(phase * Taps, Taps));
        }

        ArrayPool<float>.Shared.Return(input);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long Position(long output) => double.ConvertToIntegerNative<long>(output * Step + 0.5);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Dot(ReadOnlySpan<float> samples, ReadOnlySpan<float> weights)
    {
        var left = MemoryMarshal.Cast<float, Vector<float>>(samples);
        var right = MemoryMarshal.Cast<float, Vector<float>>(weights);
        var sum = Vector<float>.Zero;
        for (var i = 0; i < left.Length; i++)
        {
            sum = Vector.MultiplyAddEstimate(left[i], right[i], sum);
        }

        return Vector.Sum(sum);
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
