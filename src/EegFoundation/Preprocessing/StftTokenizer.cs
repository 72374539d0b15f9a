using static TorchSharp.torch;

namespace EegFoundation.Preprocessing;

/// <summary>Cuts a signal into overlapping frames, with a periodic Hamming window and no centring, and gives each one's spectrum.</summary>
internal sealed class StftTokenizer(int frameSamples, int hopSamples, bool logarithm)
{
    /// <summary>Added before the logarithm; in a scaled signal it lies below the EEG and above what the filters leave.</summary>
    private const double Floor = 0.01;

    public int Bins => (frameSamples / 2) + 1;

    public int Frames(long samples) => (int)((samples - frameSamples) / hopSamples) + 1;

    /// <summary>[..., samples] to [..., frames, bins].</summary>
    public Tensor Tokenize(Tensor signals)
    {
        using var scope = NewDisposeScope();
        var window = hamming_window(frameSamples, periodic: true, dtype: signals.dtype, device: signals.device);
        var spectrum = fft.rfft(signals.unfold(-1, frameSamples, hopSamples) * window);
        var magnitude = (spectrum.real.square() + spectrum.imag.square()).sqrt_(); // several times faster than a complex abs
        return (logarithm ? (magnitude + Floor).log_() : magnitude).MoveToOuterDisposeScope();
    }
}
