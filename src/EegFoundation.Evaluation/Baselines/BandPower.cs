using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Baselines;

/// <summary>The features that an encoder must beat: Welch power in delta, theta, alpha, sigma and beta.</summary>
internal static class BandPower
{
    public const int Width = 10;

    private const double SegmentS = 2;

    // These keep the logarithm of a flat window, and the square of a wild one, finite in float32.
    private const double PowerFloor = 1e-12;
    private const double SampleLimit = 1e12;

    // A band includes its lower edge and not its upper one.
    private static readonly double[] EdgesHz = [0.5, 4, 8, 12, 16, 30];

    /// <summary>
    /// Maps windows [batch, channels, samples] to [batch, channels, 10]: the natural logarithm of each band's power, then that
    /// of its share of the five. Segments are Hann-tapered, overlap by half and last 2 s, or the whole of a shorter window.
    /// </summary>
    public static Tensor Features(Tensor windows, double rateHz)
    {
        using var scope = NewDisposeScope();
        if (windows.NumberOfElements == 0)
        {
            return zeros([.. windows.shape[..^1], Width], float32, windows.device).MoveToOuterDisposeScope();
        }

        var length = (int)Math.Clamp(Math.Round(SegmentS * rateHz), 1, windows.shape[^1]);
        var samples = windows.to(float32).nan_to_num().clamp_(-SampleLimit, SampleLimit);
        var segments = samples.unfold(-1, length, length - (length / 2)); // [batch, channels, segments, length]
        var taper = hann_window(length, dtype: float32, device: windows.device);
        var spectra = view_as_real(fft.rfft((segments - segments.mean([-1], keepdim: true)).mul_(taper))).square().mean([-3]);
        var density = spectra.sum(-1) / (taper.square().sum() * length); // [batch, channels, bins]
        var power = density.matmul(BandsOfBins(length, rateHz).to(windows.device)) + PowerFloor;
        return cat([power, power / power.sum(-1, keepdim: true)], -1).log_().MoveToOuterDisposeScope();
    }

    /// <summary>Weights [bins, bands]. A bin counts twice, for its negative frequency too, unless it is Nyquist's.</summary>
    private static Tensor BandsOfBins(int length, double rateHz)
    {
        var weights = new float[(length / 2) + 1, EdgesHz.Length - 1];
        for (var bin = 1; bin <= length / 2; bin++)
        {
            var hz = bin * rateHz / length;
            if (hz >= EdgesHz[0] && hz < EdgesHz[^1])
            {
                weights[bin, Array.FindLastIndex(EdgesHz, edge => edge <= hz)] = 2 * bin == length ? 1 : 2;
            }
        }

        return tensor(weights);
    }
}
