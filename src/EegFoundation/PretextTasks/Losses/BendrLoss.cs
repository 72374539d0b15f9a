using EegFoundation.PretextTasks.Bendr;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Losses;

/// <summary>
/// BENDR's loss (Kostas et al. 2021): at each masked token t, −log(exp(cos(cₜ, zₜ) / τ) / Σ exp(cos(cₜ, z) / τ)), for its
/// context c and the features z of itself and its negatives, plus a penalty on the features' mean square.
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

        // An offset of 0 goes first: the token itself, which is the positive.
        var tokens = features.shape[1];
        var positions = arange(tokens, device: features.device).unsqueeze(1);
        var candidates = (nn.functional.pad(offsets, [1, 0]) + positions).remainder(tokens);
        var losses = -(cosines.gather(2, candidates) / options.Temperature).log_softmax(2).select(2, 0);
        var meanOverMasked = (losses * masked).sum(dim: 1) / masked.sum(dim: 1);
        return meanOverMasked + (options.FeaturePenalty * features.square().mean([1, 2]));
    }
}
