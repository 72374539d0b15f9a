using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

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
    private const int LongestPeriod = 1024;
    private readonly PeriodicKernel? periodic;

    public Resampler(double fromHz, double toHz)
    {
        (Phases, Step) = Grid(fromHz / toHz);
        var width = Math.Max(Phases, Step);
        var reach = Phases == Step ? 0 : ZeroCrossings * width;
        Lead = (int)(reach / Phases);
        Taps = Lead + (int)((reach + Phases - 1) / Phases) + 1;

        var kernel = new double[Phases * Taps];
        for (var i = 0; i < kernel.Length; i++)
        {
            var distance = Math.Abs((double)(i % Taps - Lead) * Phases - i / Taps);
            kernel[i] = distance <= reach ? WindowedSinc(distance / width) : 0;
        }

        var gain = Phases / kernel.Sum();
        Weights = Array.ConvertAll(kernel, weight => (float)(weight * gain));
        periodic = double.IsInteger(Step) && width <= LongestPeriod ? new PeriodicKernel(this) : null;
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
        if (periodic is not null)
        {
            periodic.Apply(read, first, destination);
            return;
        }

        var origin = Position(first) / Phases;
        var length = (int)(Position(first + destination.Length - 1) / Phases - origin) + Taps;
        var input = ArrayPool<float>.Shared.Rent(length);
        read(origin - Lead, input.AsSpan(0, length));

        for (var i = 0; i < destination.Length; i++)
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
