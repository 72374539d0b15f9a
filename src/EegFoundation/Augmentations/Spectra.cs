using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>The one-sided Fourier transform of signals along their last dimension.</summary>
internal static class Spectra
{
    /// <summary>The frequency of each bin: [bins].</summary>
    public static Tensor BinsHz(long samples, double rateHz, Device device) =>
        arange((samples / 2) + 1, ScalarType.Float32, device) * (rateHz / samples);

    /// <summary>The squared magnitudes: [..., bins].</summary>
    public static Tensor Power(Tensor signals)
    {
        var spectrum = fft.rfft(signals);
        return spectrum.real.square().addcmul_(spectrum.imag, spectrum.imag, 1);
    }
}
