using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>Shorter views of windows, as in DINO's multi-crop (Caron et al. 2021).</summary>
public static class Crops
{
    /// <summary>The batch with <paramref name="lengthS"/> seconds of each sample's signals, from a random start.</summary>
    public static Batch Random(Batch batch, double lengthS)
    {
        var length = (long)Math.Round(lengthS * batch.RateHz);
        var samples = batch.Signals.shape[2];
        if (length < 1 || length > samples)
        {
            throw new EegFoundationException($"A crop of {length} samples cannot be taken from windows of {samples}.");
        }

        var starts = batch.Random.Integers(0, samples - length);
        return batch with { Signals = Take(batch.Signals, starts, length) };
    }

    /// <summary>
    /// From each window of [batch, channels, samples], <paramref name="length"/> samples from its own start, [batch].
    /// </summary>
    public static Tensor Take(Tensor signals, Tensor starts, long length)
    {
        var windows = arange(signals.shape[0], device: signals.device);
        return signals.unfold(2, length, 1).transpose(1, 2)[TensorIndex.Tensor(windows), TensorIndex.Tensor(starts)];
    }
}
