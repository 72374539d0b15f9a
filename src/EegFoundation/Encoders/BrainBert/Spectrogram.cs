using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.BrainBert;

/// <summary>
/// BrainBERT's front end: Hann-tapered magnitudes at 40 evenly spaced frequencies, up to 60 Hz where the rate allows.
/// </summary>
internal sealed class Spectrogram
{
    public const int Bins = 40;
    private const int EdgeFrames = 10;
    private const double TopHz = 60;
    private readonly int frame,
        hop,
        binStep;
    private readonly bool dense,
        standardize;

    /// <summary>A <paramref name="dense"/> one has a centred frame at every sample but the first and last ten.</summary>
    public Spectrogram(BrainBertEncoderOptions options, double rateHz, bool dense)
    {
        frame = (int)Math.Round(options.FrameS * rateHz);
        this.dense = dense;
        standardize = options.StandardizeBins;
        hop = dense ? 1 : Math.Max(1, (int)Math.Round(options.HopS * rateHz));
        binStep = (int)Math.Min(Math.Max(1, Math.Round(TopHz * frame / rateHz / Bins)), ((frame / 2) + 1) / Bins);
        if (binStep == 0)
        {
            throw new EegFoundationException(
                $"encoder.frame_s gives {frame} samples, but {Bins} frequencies need {2 * (Bins - 1)}.");
        }
    }

    // One frame alone cannot be standardised.
    public int MinSamples(int frames) => dense ? Math.Max((frame / 2) + 1, frames + (2 * EdgeFrames)) : frame + (hop * frames);

    /// <summary>[batch, channels, samples] to [batch, channels, bins, frames].</summary>
    public Tensor Of(Tensor windows)
    {
        var padded = dense ? nn.functional.pad(windows, [frame / 2, (frame - 1) / 2], PaddingModes.Reflect) : windows;
        var magnitudes = fft.rfft(padded.unfold(2, frame, hop) * hann_window(frame, device: windows.device))
            .slice(3, 0, Bins * binStep, binStep)
            .abs()
            .transpose(2, 3);
        var deviation = magnitudes.std(3, unbiased: false, keepdim: true);
        var picture = standardize
            ? (magnitudes - magnitudes.mean([3], keepdim: true)) / deviation.masked_fill(deviation.eq(0), 1)
            : (magnitudes + 0.01).log();
        return dense ? picture.narrow(3, EdgeFrames, picture.shape[3] - (2 * EdgeFrames)) : picture;
    }
}
