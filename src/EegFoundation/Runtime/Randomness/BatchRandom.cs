using static TorchSharp.torch;

namespace EegFoundation.Runtime;

/// <summary>
/// Random numbers for one batch. A sample's numbers depend only on the seed, the step, its place in the global batch and the
/// number of calls made so far, so a step can be repeated, resumed or split into micro-batches with the same result.
/// </summary>
public sealed class BatchRandom
{
    private readonly RandomSource step;
    private readonly int firstPlace;
    private readonly int count;
    private readonly Device device;
    private int calls;

    internal BatchRandom(RandomSource step, int firstPlace, int count, Device device) =>
        (this.step, this.firstPlace, this.count, this.device) = (step, firstPlace, count, device);

    /// <summary>A generator for choices that hold for the whole batch, such as a crop's length.</summary>
    public RandomSource Shared() => step.Derive(calls++);

    /// <summary>A generator for each sample.</summary>
    public RandomSource[] PerSample()
    {
        var call = Shared();
        return [.. Enumerable.Range(firstPlace, count).Select(place => call.Derive(place))];
    }

    /// <summary>Uniform float32 numbers of shape <c>[batch, ..shape]</c> on the batch's device.</summary>
    public Tensor Uniform(double low, double high, params long[] shape)
    {
        var size = (int)shape.Aggregate(1L, (product, length) => product * length);
        var result = empty([count, .. shape], ScalarType.Float32);
        var values = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(result.bytes);
        foreach (var random in PerSample())
        {
            foreach (ref var value in values[..size])
            {
                value = (float)random.Uniform(low, high);
            }

            values = values[size..];
        }

        return result.to(device);
    }

    /// <summary>Standard normal numbers of shape <c>[batch, ..shape]</c>.</summary>
    public Tensor Normal(params long[] shape)
    {
        const double BelowOne = 1 - 1e-7; // where erfinv is still finite in float32
        return Uniform(-BelowOne, BelowOne, shape).erfinv_().mul_(Math.Sqrt(2));
    }

    /// <summary>Whole numbers (int64) from <paramref name="low"/> to <paramref name="high"/>, both included.</summary>
    public Tensor Integers(long low, long high, params long[] shape) =>
        Uniform(0, high - low + 1, shape).@long().clamp_max_(high - low).add_(low);
}
