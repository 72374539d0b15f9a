using System.Numerics;

namespace EegFoundation.Preprocessing;

/// <summary>A cascade of second-order sections. With none, it passes its input unchanged.</summary>
internal sealed class SosFilter
{
    // The resolution of the float32 samples: a smaller transient cannot be seen.
    private const double Negligible = 1e-7;

    public SosFilter(IEnumerable<Biquad> sections)
    {
        Sections = [.. sections];
        Gain = Sections.Aggregate(1.0, (product, section) => product * section.B0);
        UnitSections =
            [.. Sections.Select(section => section with { B0 = 1, B1 = section.B1 / section.B0, B2 = section.B2 / section.B0 })];
        var radius = Sections.Select(section => section.PoleRadius).DefaultIfEmpty().Max();
        SettlingSamples = (int)Math.Min(Math.Log(Negligible) / Math.Log(radius), 1 << 28) + 8 * Sections.Count;
    }

    public IReadOnlyList<Biquad> Sections { get; }

    /// <summary>The sections without <see cref="Gain"/>. Their B0 is 1, as is most often B2, which saves products.</summary>
    public IReadOnlyList<Biquad> UnitSections { get; }

    public double Gain { get; }

    /// <summary>The samples after which the filter has forgotten its initial state.</summary>
    public int SettlingSamples { get; }

    /// <summary>The response of one pass; a zero-phase filter has its squared magnitude.</summary>
    public Complex Response(double cyclesPerSample) =>
        Sections.Aggregate(Complex.One, (product, section) => product * section.Response(cyclesPerSample));

    /// <summary>
    /// Samples to mirror at each end before a zero-phase pass: as many as SciPy takes, or as many as there are.
    /// </summary>
    public int Padding(long length) => (int)Math.Min(3 * (1 + Sections.Sum(section => section.A2 == 0 ? 1 : 2)), length - 1);
}
