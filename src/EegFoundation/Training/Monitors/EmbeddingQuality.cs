using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Training.Monitors;

/// <summary>Measures of embeddings that need no labels. They show collapse; they do not rank methods.</summary>
internal static class EmbeddingQuality
{
    /// <summary>RankMe (Garrido et al. 2023): the effective rank of [windows, width], not centred.</summary>
    public static double RankMe(Tensor embeddings) => EffectiveRank(linalg.svdvals(embeddings.@double()));

    /// <summary>LiDAR (Thilak et al. 2023) of [windows, views, width]: the effective rank of what tells windows apart.</summary>
    public static double Lidar(Tensor views)
    {
        const double Ridge = 1e-6;
        views = views.@double();
        var means = views.mean([1]);
        var between = means - means.mean([0]);
        var within = (views - means.unsqueeze(1)).flatten(0, 1);
        var (spreads, axes) = linalg.eigh(within.t().mm(within) / (within.shape[0] - means.shape[0]), 'L');
        var whitened = between.mm(axes) / (spreads.clamp_min(0) + Ridge).sqrt();
        return EffectiveRank(linalg.svdvals(whitened).square());
    }

    /// <summary>The mean squared distance between unit vectors of the same window (Wang and Isola 2020).</summary>
    public static double Alignment(Tensor first, Tensor second) =>
        (first.UnitRows() - second.UnitRows()).square().sum(dim: 1).mean().item<float>();

    /// <summary>
    /// The logarithm of the mean of exp(−2 · squared distance) over all pairs of unit vectors (Wang and Isola 2020).
    /// </summary>
    public static double Uniformity(Tensor embeddings)
    {
        var units = embeddings.@double().UnitRows();
        var count = embeddings.shape[0];
        var kernel = ((units.mm(units.t()) - 1) * 4).exp(); // a squared distance is 2 − 2 · cosine
        return Math.Log(kernel.triu(1).sum().item<double>() / (count * (count - 1) / 2.0));
    }

    /// <summary>
    /// Of [recordings, windows, width], the share of windows that lie nearest to the mean of the other windows of their own
    /// recording, rescaled so that chance is 0 and all of them 1.
    /// </summary>
    public static double RecordingIdentity(Tensor embeddings)
    {
        var (recordings, windows) = (embeddings.shape[0], embeddings.shape[1]);
        embeddings = embeddings.@double();
        var distances = cdist(embeddings.flatten(0, 1), embeddings.mean([1])); // [recordings * windows, recordings]
        var own = arange(recordings).repeat_interleave(windows);

        // Leaving a window out of its recording's mean moves that mean away from it by this factor.
        var stretch = 1 + (nn.functional.one_hot(own, recordings).@double() / (windows - 1));
        var accuracy = (distances * stretch).argmin(1).eq(own).@double().mean().item<double>();
        return ((accuracy * recordings) - 1) / (recordings - 1);
    }

    /// <summary>exp(−Σ p log p), where p is each value's share of their sum.</summary>
    private static double EffectiveRank(Tensor values)
    {
        var shares = (values / values.sum().clamp_min(1e-300)) + 1e-7;
        return Math.Exp(-(shares * shares.log()).sum().item<double>());
    }
}
