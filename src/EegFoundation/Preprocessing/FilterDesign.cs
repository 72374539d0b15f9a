using System.Numerics;

namespace EegFoundation.Preprocessing;

/// <summary>
/// Butterworth filters and notches with the responses of SciPy's <c>butter</c> and <c>iirnotch</c>. The caller keeps every
/// frequency between zero and Nyquist.
/// </summary>
internal static class FilterDesign
{
    /// <summary>A band-pass; without one edge, a low-pass or high-pass; without both, no filter.</summary>
    public static SosFilter BandPass(double rateHz, double? lowHz, double? highHz, int order) => (lowHz, highHz) switch
    {
        ({ } low, { } high) => Band(Warp(low, rateHz), Warp(high, rateHz), order, stop: false),
        ({ } low, null) => Edge(Warp(low, rateHz), order, highPass: true),
        (null, { } high) => Edge(Warp(high, rateHz), order, highPass: false),
        _ => new([]),
    };

    public static SosFilter BandStop(double rateHz, double lowHz, double highHz, int order) =>
        Band(Warp(lowHz, rateHz), Warp(highHz, rateHz), order, stop: true);

    public static SosFilter Notch(double rateHz, double frequencyHz, double q)
    {
        var gain = 1 / (1 + Warp(frequencyHz / q, rateHz));
        var middle = -2 * gain * Math.Cos(Math.Tau * frequencyHz / rateHz);
        return new([new Biquad(gain, middle, gain, middle, 2 * gain - 1)]);
    }

    // Butterworth poles are symmetric under s -> 1/s, so high-pass and low-pass share them, as do band-stop and band-pass.
    private static SosFilter Edge(double edge, int order, bool highPass)
    {
        var sign = highPass ? -1 : 1;
        return new(PrototypePoles(order)
            .Select(pole => pole.Imaginary == 0
                ? new Biquad(1, sign, 0, -Bilinear(edge * pole).Real, 0)
                : Section(2 * sign, 1, edge * pole, edge * Complex.Conjugate(pole)))
            .Select(section => section.WithUnitGainAt(highPass ? 0.5 : 0)));
    }

    private static SosFilter Band(double low, double high, int order, bool stop)
    {
        var centre = Math.Atan(Math.Sqrt(low * high)) / Math.PI;
        var (b1, b2) = stop ? (-2 * Math.Cos(Math.Tau * centre), 1) : (0, -1);
        var sections = new List<Biquad>();
        foreach (var pole in PrototypePoles(order))
        {
            var middle = pole * (high - low) / 2;
            var split = Complex.Sqrt(middle * middle - low * high);
            var (one, other) = (middle + split, middle - split);
            sections.AddRange(pole.Imaginary == 0
                ? [Section(b1, b2, one, other)]
                : [Section(b1, b2, one, Complex.Conjugate(one)), Section(b1, b2, other, Complex.Conjugate(other))]);
        }

        return new(sections.Select(section => section.WithUnitGainAt(stop ? 0 : centre)));
    }

    /// <summary>One pole of each conjugate pair of the analogue low-pass, and the real pole of an odd order.</summary>
    private static IEnumerable<Complex> PrototypePoles(int order) => Enumerable.Range(0, (order + 1) / 2)
        .Select(index => -Complex.FromPolarCoordinates(1, Math.PI * (order - 1 - 2 * index) / (2 * order)));

    private static Biquad Section(double b1, double b2, Complex analoguePole, Complex itsPartner)
    {
        var (one, other) = (Bilinear(analoguePole), Bilinear(itsPartner));
        return new(1, b1, b2, -(one + other).Real, (one * other).Real);
    }

    private static Complex Bilinear(Complex s) => (1 + s) / (1 - s);

    private static double Warp(double frequencyHz, double rateHz) => Math.Tan(Math.PI * frequencyHz / rateHz);
}
