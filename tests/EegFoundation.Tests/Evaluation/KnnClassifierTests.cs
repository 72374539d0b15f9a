using EegFoundation.Evaluation.Knn;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Evaluation;

public class KnnClassifierTests
{
    [Theory]
    [InlineData("knn", 20, 0.07)]
    [InlineData("knn_3", 3, 0.5)]
    [InlineData("knn_all", 1000, 0.07)]
    public void Probabilities_match_scikit_learn(string name, int k, double temperature)
    {
        using var scope = NewDisposeScope();
        var data = Reference.Load("Evaluation/reference.json");
        var options = new KnnOptions { K = k, Temperature = temperature };
        using var knn = KnnClassifier.Fit(data["features"].Tensor, data["labels"].Tensor.@long(), 4, options);
        Reference.AssertClose(data[name].Tensor, knn.Probabilities(data["queries"].Tensor));
    }

    [Theory]
    [InlineData(16_387)]
    [InlineData(18_007)]
    public void The_blocked_search_equals_a_search_of_everything_at_once(int count)
    {
        using var scope = NewDisposeScope();
        manual_seed(count);
        var (references, labels) = (randn(count, 8), randint(5, [count]));
        var queries = references.narrow(0, count - 300, 300) + (0.1 * randn(300, 8));
        var similarity = (queries / queries.norm(1, true)).mm((references / references.norm(1, true)).t());
        var (nearest, columns) = similarity.topk(20, 1);
        var votes = (nn.functional.one_hot(labels.take(columns), 5) * (nearest / 0.07).exp().unsqueeze(2)).sum(1);

        using var knn = KnnClassifier.Fit(references, labels, 5, new());
        Reference.AssertClose(votes / votes.sum(1, keepdim: true), knn.Probabilities(queries));
    }

    [Fact]
    public void A_low_temperature_and_zero_vectors_give_finite_votes()
    {
        using var scope = NewDisposeScope();
        var points = tensor(new float[,] { { 1, 0 }, { 0, 0 } });
        using var knn = KnnClassifier.Fit(points, arange(2), 2, new() { Temperature = 1e-4 });
        Assert.Equal([1, 0, 0.5f, 0.5f], knn.Probabilities(points).data<float>().ToArray());
    }
}
