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
        var (length, samples) = ((long)Math.Round(lengthS * batch.RateHz), batch.Signals.shape[2]);
        return length >= 1 && length <= samples
            ? batch with { Signals = Take(batch.Signals, batch.Random.Integers(0, samples - length), length) }
            : throw new EegFoundationException($"A crop of {length} samples cannot be taken from windows of {samples}.");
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
