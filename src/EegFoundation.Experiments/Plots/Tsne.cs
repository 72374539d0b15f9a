using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Experiments.Plots;

/// <summary>Exact t-SNE (van der Maaten and Hinton 2008), for up to about a thousand points.</summary>
internal static class Tsne
{
    private const int Steps = 300,
        ExaggeratedSteps = 80;
    private const double Perplexity = 30,
        Exaggeration = 12;

    /// <summary>[points, width] to a place in the plane for each. It starts from the first two principal components.</summary>
    public static float[][] Map(Tensor points)
    {
        using var scope = NewDisposeScope();
        var centred = points.cpu() - points.cpu().mean([0]);
        var joint = Affinities(centred, Math.Clamp((points.shape[0] - 1) / 3.0, 1, Perplexity));
        var (axes, spreads, _) = linalg.svd(nn.functional.pad(centred, [0, 1]), fullMatrices: false);
        var places = (axes * spreads)
            .narrow(1, 0, 2)
            .mul(1e-4 / Math.Max(1e-12, spreads[0].item<float>() / Math.Sqrt(points.shape[0])));
        var (velocity, rate) = (zeros_like(places), Math.Max(50, points.shape[0] / 4.0));
        var exaggerated = joint * Exaggeration;
        for (var step = 0; step < Steps; step++)
        {
            using var stepScope = NewDisposeScope();
            var early = step < ExaggeratedSteps;
            places.add_(
                velocity
                    .mul_(early ? 0.5 : 0.8)
                    .add_(Gradient(early ? exaggerated : joint, places), early ? -rate / Exaggeration : -rate));
        }

        return places.ToRows();
    }

    /// <summary>
    /// The joint probabilities, [points, points], with each point's Gaussian fitted to the perplexity by bisection.
    /// </summary>
    public static Tensor Affinities(Tensor points, double perplexity)
    {
        var distances = SquaredDistances(points);
        distances.div_(distances.mean().clamp_min(1e-30)).diagonal().fill_(1e20);
        var (logarithm, conditional) = (zeros(points.shape[0], 1), empty_like(distances));
        for (var reach = 10.0; reach > 1e-5; reach /= 2)
        {
            using var scope = NewDisposeScope();
            conditional.copy_((distances * -logarithm.exp()).softmax(1));
            logarithm.add_((special.entr(conditional).sum(1, keepdim: true) - Math.Log(perplexity)).sign(), reach);
        }

        return (conditional + conditional.t()) / (2 * points.shape[0]);
    }

    /// <summary>Of the Kullback–Leibler divergence, with respect to the places.</summary>
    public static Tensor Gradient(Tensor joint, Tensor places)
    {
        var closeness = SquaredDistances(places).add_(1).reciprocal_();
        closeness.diagonal().zero_();
        var pulls = joint.add(closeness, -1 / closeness.sum().item<float>()).mul_(closeness);
        return 4 * ((places * pulls.sum(1, keepdim: true)) - pulls.mm(places));
    }

    private static Tensor SquaredDistances(Tensor points)
    {
        var lengths = points.square().sum(1, keepdim: true);
        return points.mm(points.t() * -2).add_(lengths).add_(lengths.t()).clamp_min_(0);
    }
}
