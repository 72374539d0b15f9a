using EegFoundation.Augmentations;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Contrastive;

/// <summary>
/// The shape of a window's spectrum from 0.5 to 30 Hz, as a target for its embedding. Contrast alone keeps only as much of the
/// spectrum as it needs to tell a few windows apart.
/// </summary>
public sealed class SpectrumTarget
{
    private const double SegmentS = 4;

    // These keep flat windows, and bands that hardly vary, from giving huge errors.
    private const double PowerFloor = 1e-8, VarianceFloor = 0.01;

    // Wide above the spindles, where the mean of the logarithms over a band then all but ignores an amplifier's narrow line.
    private static readonly double[] EdgesHz = [0.5, 1, 1.5, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 20, 25, 30];

    private readonly int segment;
    private readonly float[,] bandOfBin; // [bins, bands], each column summing to 1

    /// <summary>The target for windows of this rate and length.</summary>
    public SpectrumTarget(double rateHz, int windowSamples)
    {
        segment = Math.Clamp((int)Math.Round(SegmentS * rateHz), 1, windowSamples);
        var bins = Enumerable.Range(0, (segment / 2) + 1).ToList();
        var bands = EdgesHz
            .Zip(EdgesHz.Skip(1), (low, high) =>
                bins.FindAll(bin => bin * rateHz >= low * segment && bin * rateHz < high * segment))
            .Where(members => members.Count > 0)
            .ToList();
        bandOfBin = new float[bins.Count, bands.Count];
        foreach (var (band, members) in bands.Index())
        {
            members.ForEach(bin => bandOfBin[bin, band] = 1f / members.Count);
        }
    }

    /// <summary>The bands that the rate and the window resolve.</summary>
    public int Bands => bandOfBin.GetLength(1);

    /// <summary>
    /// The share of the targets' variance over the batch that the predictions leave unexplained, averaged over bands. Both are
    /// [batch, bands]. What the whole batch has in common, such as its recording's fingerprint, does not count.
    /// </summary>
    public static Tensor Error(Tensor predictions, Tensor targets)
    {
        var residualVariance = (predictions - targets).var(0, unbiased: false);
        return (residualVariance / (targets.var(0, unbiased: false) + VarianceFloor)).mean();
    }

    /// <summary>
    /// [batch, channels, samples] to [batch, bands]: the log magnitude of Hann-tapered segments, averaged over segments, channels
    /// and each band's bins, less its mean over the bands.
    /// </summary>
    public Tensor Of(Tensor windows)
    {
        var segments = windows.unfold(2, segment, segment) * hann_window(segment, device: windows.device);
        var byBin = (Spectra.Power(segments) + PowerFloor).log().mean([1, 2]) / 2;

        // Not a matrix product, which autocast would round to bfloat16.
        var byBand = (byBin.unsqueeze(2) * tensor(bandOfBin, device: windows.device)).sum(dim: 1);
        return byBand - byBand.mean([1], keepdim: true);
    }
}
