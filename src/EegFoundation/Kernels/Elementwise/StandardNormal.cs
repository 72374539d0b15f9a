using System.Numerics;
using System.Runtime.CompilerServices;

namespace EegFoundation.Kernels;

/// <summary>The standard normal distribution, on vectors of float32.</summary>
internal static class StandardNormal
{
    private const int MantissaBits = 23;
    private const float Ln2 = 0.69314718f;

    /// <summary>The density φ(x). It is 0 far out, where products with it would be subnormal and slow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Density(Vector<float> x)
    {
        const float Farthest = 8;
        var isNear = Vector.AsVectorSingle(Vector.LessThan(Vector.Abs(x), new Vector<float>(Farthest)));
        var log2Density = Horner(x * x, new Vector<float>(-0.72134752f), -1.32574806f); // log2 of 1/√e and of 1/√(2π)
        return isNear & Exp2(log2Density);
    }

    /// <summary>
    /// The cumulative distribution function Φ(x), by formula 26.2.17 of Abramowitz and Stegun, which is off by less than 7.5e-8.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Cdf(Vector<float> x, Vector<float> density)
    {
        var t = Vector<float>.One / Horner(Vector.Abs(x), new Vector<float>(0.2316419f), 1);
        var polynomial = Horner(t, new Vector<float>(1.330274429f), -1.821255978f);
        polynomial = Horner(t, polynomial, 1.781477937f);
        polynomial = Horner(t, polynomial, -0.356563782f);
        polynomial = Horner(t, polynomial, 0.319381530f);
        var tail = polynomial * t * density;
        return Vector.ConditionalSelect(Vector.LessThan(x, Vector<float>.Zero), tail, Vector<float>.One - tail);
    }

    // The fraction goes through exp's Taylor series, and the whole part into the float's exponent. Vector.Exp widens to double,
    // and would take longer than all the rest.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Exp2(Vector<float> exponent)
    {
        var whole = Vector.Round(exponent);
        var reduced = (exponent - whole) * Ln2;
        var series = Horner(reduced, new Vector<float>(1f / 720), 1f / 120);
        series = Horner(reduced, series, 1f / 24);
        series = Horner(reduced, series, 1f / 6);
        series = Horner(reduced, series, 1f / 2);
        series = Horner(reduced, series, 1);
        series = Horner(reduced, series, 1);
        return Vector.AsVectorSingle(Vector.AsVectorInt32(series) + (Vector.ConvertToInt32Native(whole) << MantissaBits));
    }

    // One step of Horner's rule.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Horner(Vector<float> x, Vector<float> higher, float coefficient) =>
        Vector.MultiplyAddEstimate(x, higher, new Vector<float>(coefficient));
}
