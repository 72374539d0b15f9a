using EegFoundation.Evaluation.Context;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Experiments.Plots;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Evaluation;

public sealed class StatisticsTests
{
    private static readonly Reference Expected = Reference.Load("Evaluation/protocol_reference.json");

    [Fact]
    public void Binary_scores_are_those_of_scikit_learn()
    {
        var (truth, scores) = (Expected["binary"]["truth"].Integers, Expected["binary"]["scores"].Floats);
        var found = BinaryScores.Of(
            new ConfusionMatrix(2, truth, [.. scores.Select(score => score > 0.55 ? 1 : 0)]),
            truth,
            scores);
        Assert.Equal(
            Expected["binary"]["expected"].Doubles,
            [found.F1, found.Ppv, found.Sensitivity, found.Specificity, found.Auroc.Value],
            (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void The_context_head_gives_the_chains_posteriors_and_stops_at_a_gap()
    {
        var chain = new MarkovChain([1, 1, 1], Expected["chain"]["transitions"].Tensor.ToDoubleRows());
        var posteriors =
            chain.Posteriors(Expected["chain"]["evidence"].Tensor.ToDoubleRows(), [0..4, 0..4, 0..4, 0..4, 4..6, 4..6]);
        Reference.AssertClose(Expected["chain"]["posteriors"].Tensor, posteriors.ToTensor());
    }

    [Fact]
    public void Tsne_has_the_affinities_and_gradient_of_scikit_learn_and_parts_clusters()
    {
        var joint = Expected["tsne"]["joint"].Tensor;
        Reference.AssertClose(joint, Tsne.Affinities(Expected["tsne"]["points"].Tensor, 3));
        Reference.AssertClose(Expected["tsne"]["gradient"].Tensor, Tsne.Gradient(joint, Expected["tsne"]["places"].Tensor));

        manual_seed(0);
        var places = Tsne.Map(randn(90, 8) + (8 * eye(3, 8).repeat(30, 1)));
        Assert.All(places, (place, index) =>
            Assert.Equal(
                index % 3,
                places
                    .Index()
                    .Where(other => other.Index != index)
                    .MinBy(other => double.Hypot(other.Item[0] - place[0], other.Item[1] - place[1]))
                    .Index % 3));
    }
}
