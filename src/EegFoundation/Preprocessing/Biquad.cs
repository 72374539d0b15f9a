using System.Numerics;

namespace EegFoundation.Preprocessing;

/// <summary>A second-order section: (B0 + B1/z + B2/z²) / (1 + A1/z + A2/z²).</summary>
internal readonly record struct Biquad(double B0, double B1, double B2, double A1, double A2)
{
    public double DcGain => (B0 + B1 + B2) / (1 + A1 + A2);

    /// <summary>The magnitude of the pole that decays more slowly.</summary>
    public double PoleRadius => A1 * A1 < 4 * A2 ? Math.Sqrt(A2) : (Math.Abs(A1) + Math.Sqrt(A1 * A1 - 4 * A2)) / 2;

    public Complex Response(double cyclesPerSample)
    {
        var delay = Complex.FromPolarCoordinates(1, -Math.Tau * cyclesPerSample);
        return (B0 + delay * (B1 + delay * B2)) / (1 + delay * (A1 + delay * A2));
    }

    public Biquad WithUnitGainAt(double cyclesPerSample)
    {
        var gain = Response(cyclesPerSample).Magnitude;
        return this with { B0 = B0 / gain, B1 = B1 / gain, B2 = B2 / gain };
    }
}
