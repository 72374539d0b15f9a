using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>
/// Gives each window the filters of a random amplifier: a low-pass, notches and, if asked, a high-pass of order 1. Their gains
/// are those of analogue Butterworth filters, applied to the window's spectrum without a change of phase.
/// </summary>
public sealed record FilterEdges : Augmentation, IValidatableObject
{
    private const double LeastOrder = 2, GreatestOrder = 11;
    private const double LeastNotchWidthHz = 0.5, GreatestNotchWidthHz = 3;

    /// <summary>The lowest edge of the low-pass, whose order is from 2 to 11; 24 Hz by default.</summary>
    [Range(0.01, 1e4)]
    public double MinLowPassHz { get; init; } = 24;

    /// <summary>The highest edge of the low-pass; 49 Hz by default.</summary>
    [Range(0.01, 1e4)]
    public double MaxLowPassHz { get; init; } = 49;

    /// <summary>
    /// The edge of the high-pass is uniform from 0 to this. 0, the default, leaves it out: slow waves are what tells N3 from N2.
    /// </summary>
    [Range(0, 1e4)]
    public double MaxHighPassHz { get; init; }

    /// <summary>Notches, 0.5 to 3 Hz wide and anywhere from <see cref="MinNotchHz"/> to the highest edge; 2 by default.</summary>
    [Range(0, 100)]
    public int Notches { get; init; } = 2;

    /// <summary>The lowest centre of a notch; 16 Hz by default, above the spindles.</summary>
    [Range(0.01, 1e4)]
    public double MinNotchHz { get; init; } = 16;

    /// <inheritdoc/>
    public override Tensor Apply(Batch batch)
    {
        var random = batch.Random;
        var samples = batch.Signals.shape[2];
        var hz = Spectra.BinsHz(samples, batch.RateHz, batch.Signals.device);
        var gain = LowPass(hz, random.Uniform(MinLowPassHz, MaxLowPassHz, 1, 1), random.Uniform(LeastOrder, GreatestOrder, 1, 1));
        if (MaxHighPassHz > 0)
        {
            gain *= HighPass(hz, random.Uniform(0, MaxHighPassHz, 1, 1));
        }

        for (var notch = 0; notch < Notches; notch++)
        {
            var centerHz = random.Uniform(MinNotchHz, MaxLowPassHz, 1, 1);
            gain *= Notch(hz, centerHz, random.Uniform(LeastNotchWidthHz, GreatestNotchWidthHz, 1, 1));
        }

        return fft.irfft(fft.rfft(batch.Signals) * gain, samples);
    }

    internal static Tensor LowPass(Tensor hz, Tensor edgeHz, Tensor order) => (1 + (hz / edgeHz).pow(2 * order)).rsqrt();

    internal static Tensor HighPass(Tensor hz, Tensor edgeHz) => hz * (hz.square() + edgeHz.square()).clamp_min(1e-20).rsqrt();

    internal static Tensor Notch(Tensor hz, Tensor centerHz, Tensor widthHz)
    {
        var distance = centerHz.square() - hz.square();
        return distance.abs() * (distance.square() + (widthHz * hz).square()).rsqrt();
    }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (MinLowPassHz > MaxLowPassHz)
        {
            yield return new("min_low_pass_hz must not exceed max_low_pass_hz.");
        }

        if (Notches > 0 && MinNotchHz > MaxLowPassHz)
        {
            yield return new("min_notch_hz must not exceed max_low_pass_hz, unless notches is 0.");
        }
    }
}
