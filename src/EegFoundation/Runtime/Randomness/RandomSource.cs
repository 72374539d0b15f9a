using System.Runtime.CompilerServices;

namespace EegFoundation.Runtime;

/// <summary>
/// A seeded generator (SplitMix64) whose numbers are the same on every platform and in every release. Independent
/// generators are derived by key, so that a draw depends on what it is for and never on what was drawn before.
/// </summary>
public sealed class RandomSource
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private readonly ulong origin;
    private ulong state;

    /// <summary>Starts a generator from a seed.</summary>
    public RandomSource(long seed) => state = origin = Mix((ulong)seed + Increment);

    /// <summary>An independent generator for <paramref name="key"/>, whatever has been drawn from this one.</summary>
    public RandomSource Derive(long key) => new((long)(origin ^ Mix(((ulong)key * Increment) + 1)));

    /// <inheritdoc cref="Derive(long)"/>
    public RandomSource Derive(string key) => Derive(key.Aggregate(0L, (hash, letter) => (long)Mix((ulong)hash + letter)));

    /// <summary>A whole number from 0 up to, but not including, <paramref name="count"/>.</summary>
    public long NextInt64(long count = long.MaxValue)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return (long)Math.BigMul(NextBits(), (ulong)count, out _);
    }

    /// <inheritdoc cref="NextInt64"/>
    public int Next(int count) => (int)NextInt64(count);

    /// <summary>A number from <paramref name="low"/> up to, but not including, <paramref name="high"/>.</summary>
    public double Uniform(double low = 0, double high = 1) => low + ((high - low) * (NextBits() >> 11) / (1UL << 53));

    /// <summary>A standard normal number.</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Uniform())) * Math.Cos(2 * Math.PI * Uniform());

    /// <summary>Puts <paramref name="items"/> in random order.</summary>
    public void Shuffle<T>(Span<T> items)
    {
        for (var last = items.Length - 1; last > 0; last--)
        {
            var other = Next(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }

    /// <summary>The numbers below <paramref name="count"/> in random order.</summary>
    public int[] Permutation(int count)
    {
        var order = Enumerable.Range(0, count).ToArray();
        Shuffle(order.AsSpan());
        return order;
    }

    private ulong NextBits() => Mix(state += Increment);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
