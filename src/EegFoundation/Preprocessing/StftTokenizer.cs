using static TorchSharp.torch;

namespace EegFoundation.Preprocessing;

/// <summary>
/// Cuts a signal into overlapping frames, with a periodic Hamming window and no centring, and gives each one's spectrum.
/// </summary>
internal sealed class StftTokenizer(int frameSamples, int hopSamples, bool logarithm, bool taper = true)
{
    /// <summary>Added before the logarithm; in a scaled signal it lies below the EEG and above what the filters leave.</summary>
    private const double Floor = 0.01;

    public int Bins => (frameSamples / 2) + 1;

    public int Frames(long samples) => (int)((samples - frameSamples) / hopSamples) + 1;

    public int Start(int frame) => frame * hopSamples;

    /// <summary>
    /// The frames of <paramref name="signal"/>, [samples], that begin at <paramref name="starts"/>: [frames, bins].
    /// </summary>
    public Tensor Tokenize(Tensor signal, Tensor starts)
    {
        using var scope = NewDisposeScope();
        var count = starts.shape[0];
        starts = starts.is_cuda ? nn.functional.pad(starts, [0, StableCount(count) - count]) : starts;
        var window = hamming_window(frameSamples, periodic: true, dtype: signal.dtype, device: signal.device);
        var spectrum = fft.rfft(
            signal.unfold(0, frameSamples, 1)[TensorIndex.Tensor(starts)].mul_(taper ? window : ones_like(window)))
            .narrow(0, 0, count);
        var magnitude = spectrum.real.square().addcmul_(spectrum.imag, spectrum.imag, 1).sqrt_(); // faster than a complex abs
        return (logarithm ? (magnitude + Floor).log_() : magnitude).MoveToOuterDisposeScope();
    }

    // cuFFT makes a plan for each count of frames, and masks bring a new count at every step. This adds at most an eighth.
    private static long StableCount(long frames)
    {
        var unit = 1L << (int)Math.Max(0, long.Log2(frames) - 3);
        return (frames + unit - 1) / unit * unit;
    }
}
