using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Augmentations;

/// <summary>
/// BrainBERT's mask (Wang et al. 2023): intervals that neither overlap nor touch. Each is zeroed, or one time in ten kept, or
/// one time in ten replaced by another slice.
/// </summary>
public static class IntervalMask
{
    private const double KeptShare = 0.1,
        ReplacedShare = 0.1;
    private const long Zeroed = -1;

    /// <summary>
    /// Masks the rows (dimension 2) or times (3) of <c>[batch, planes, rows, time]</c>. The flags of what counts as masked
    /// broadcast against it.
    /// </summary>
    public static (Tensor Changed, Tensor Masked) Apply(
        Tensor picture,
        int dimension,
        double probability,
        int maxWidth,
        BatchRandom random,
        int minWidth = 1)
    {
        if (picture.ndim != 4 || dimension is not (2 or 3))
        {
            throw new EegFoundationException("An interval mask takes dimension 2 or 3 of [batch, planes, rows, time].");
        }

        var length = (int)picture.shape[dimension];
        var drawn = random.PerSample().Select(sample => Draw(length, probability, minWidth, maxWidth, sample)).ToList();
        long[] shape = [drawn.Count, 1, dimension == 2 ? length : 1, dimension == 3 ? length : 1];
        var sources = tensor(drawn.SelectMany(row => row.Sources).ToArray(), shape, device: picture.device);
        return (
            picture.gather(dimension, sources.clamp_min(0).expand_as(picture)) * sources.ne(Zeroed),
            tensor(drawn.SelectMany(row => row.Masked).ToArray(), shape, device: picture.device));
    }

    private static (long[] Sources, bool[] Masked) Draw(
        int length,
        double probability,
        int minWidth,
        int maxWidth,
        RandomSource random)
    {
        var sources = Enumerable.Range(0, length).Select(index => (long)index).ToArray();
        var masked = new bool[length];
        for (var start = 0; start < length - maxWidth; start++)
        {
            if (random.Uniform() < probability)
            {
                var width = minWidth + random.Next(maxWidth - minWidth + 1);
                var fate = random.Uniform();
                var isKept = fate < KeptShare;
                var isZeroed = fate >= KeptShare + ReplacedShare;
                var from = isKept ? start : random.Next(length - width + 1);
                for (var offset = 0; offset < width; offset++)
                {
                    sources[start + offset] = isZeroed ? Zeroed : from + offset;
                    masked[start + offset] = true;
                }

                start += width;
            }
        }

        return (sources, masked);
    }
}
