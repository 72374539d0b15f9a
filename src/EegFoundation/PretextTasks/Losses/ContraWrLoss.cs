using EegFoundation.PretextTasks.ContraWr;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.PretextTasks.Losses;

/// <summary>
/// ContraWR (Yang et al. 2023): max(0, κ(a, w) − κ(a, p) + δ), for an anchor a, its positive p,
/// the world representation w, a Gaussian kernel κ and the margin δ.
/// </summary>
public static class ContraWrLoss
{
    /// <summary>The margin loss between the online network's projections and the target's, each [batch, width].</summary>
    public static Tensor Compute(Tensor online, Tensor target, ContraWrOptions options)
    {
        var anchors = online.UnitRows();
        var positives = target.detach().UnitRows();
        Tensor Kernel(Tensor others) => ((anchors - others).square().sum(dim: 1) / (-2 * options.Sigma * options.Sigma)).exp();
        return (Kernel(World(anchors, positives, options)) - Kernel(positives) + options.Margin).relu().mean();
    }

    // An average of unit vectors, which is not scaled back to length 1.
    private static Tensor World(Tensor anchors, Tensor positives, ContraWrOptions options)
    {
        if (options.World == WorldRepresentation.Mean)
        {
            return positives.mean([0], keepdim: true);
        }

        var similarities = anchors.matmul(positives.t()); // [batch, batch]
        if (options.World == WorldRepresentation.Weighted)
        {
            return (similarities / options.Temperature).softmax(1).matmul(positives);
        }

        var count = (int)Math.Min(options.K, anchors.shape[0] - 1);

        // Cosines lie within ±1, so taking 4 off the diagonal ranks each anchor's own positive last.
        var others = similarities.detach() - (eye(anchors.shape[0], device: anchors.device) * 4);
        var nearest = others.topk(count, 1).indexes;
        var isNearest = zeros_like(others).scatter_(1, nearest, ones_like(others));
        return isNearest.matmul(positives) / count;
    }
}
