using EegFoundation.PretextTasks.Bendr;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Losses;

/// <summary>
/// BENDR's loss (Kostas et al. 2021): at each masked token, InfoNCE by cosine between its context and the window's features,
/// plus a penalty on the features' mean square.
/// </summary>
public static class BendrLoss
{
    /// <summary>
    /// Each window's loss, [batch], from [batch, tokens, filters]. <paramref name="offsets"/>, [batch, tokens, negatives], says
    /// how many tokens further on, round the window, each negative lies.
    /// </summary>
    public static Tensor Compute(Tensor context, Tensor features, Tensor masked, Tensor offsets, BendrOptions options)
    {
        var cosines = context.UnitRows().bmm(features.UnitRows().transpose(1, 2)); // [batch, tokens, tokens]
        var candidates = (
            nn.functional.pad(offsets, [1, 0]) + arange(features.shape[1], device: features.device).unsqueeze(1)
        ).remainder(features.shape[1]);
        var losses = -(cosines.gather(2, candidates) / options.Temperature).log_softmax(2).select(2, 0);
        return ((losses * masked).sum(dim: 1) / masked.sum(dim: 1)) + (options.FeaturePenalty * features.square().mean([1, 2]));
    }
}
