using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

internal static class Crops
{
    /// <summary>
    /// From each window of [batch, channels, samples], <paramref name="length"/> samples from its own start, [batch].
    /// </summary>
    public static Tensor Take(Tensor signals, Tensor starts, long length)
    {
        var windows = arange(signals.shape[0], device: signals.device);
        return signals.unfold(2, length, 1).transpose(1, 2)[TensorIndex.Tensor(windows), TensorIndex.Tensor(starts)];
    }
}
