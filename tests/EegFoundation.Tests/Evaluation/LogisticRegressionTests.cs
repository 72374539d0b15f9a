using EegFoundation.Evaluation.LinearProbing;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Evaluation;

public sealed class LogisticRegressionTests : IDisposable
{
    private static readonly Reference Data = Reference.Load("Evaluation/reference.json");
    private readonly DisposeScope scope = NewDisposeScope();

    private static Tensor Features => Data["features"].Tensor;

    private static Tensor Labels => Data["labels"].Tensor.@long();

    private static Tensor Queries => Data["queries"].Tensor;

    public void Dispose() => scope.Dispose();

    [Theory]
    [InlineData("logistic", 1, false)]
    [InlineData("logistic_strong", 0.02, false)]
    [InlineData("logistic_weighted", 1, true)]
    public void Probabilities_match_scikit_learn(string name, double c, bool weighted)
    {
        using var probe = Fit(Features, Labels, 4, new() { C = c }, weighted ? Data["weights"].Tensor : null);
        Reference.AssertClose(Data[name].Tensor, probe.Probabilities(Queries), 5e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2100)]
    public void Constant_features_change_nothing_whatever_they_hold_later(int count)
    {
        using var probe = Fit(cat([Features, full([80, count], 0.1f), zeros(80, 1)], 1), Labels, 4);
        Reference.AssertClose(Data["logistic"].Tensor, probe.Probabilities(cat([Queries, 50 * ones(12, count + 1)], 1)), 1e-3);
    }

    [Fact]
    public void An_absent_class_gets_no_probability()
    {
        using var probe = Fit(Features, Labels + 1, 5);
        Reference.AssertClose(Data["logistic"].Tensor, probe.Probabilities(Queries).narrow(1, 1, 4), 5e-4);
        Assert.Equal(0, probe.Probabilities(Queries * 1e4).select(1, 0).max().ToDouble());
        Assert.All(probe.State.Values, values => Assert.True(values.isfinite().all().ToBoolean()));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(80)]
    public void One_class_alone_is_always_predicted(int count)
    {
        using var probe = Fit(Features.narrow(0, 0, count), ones(count, int64), 3);
        Reference.AssertClose(tensor(new float[] { 0, 1, 0 }).expand(12, 3), probe.Probabilities(Queries), 0);
    }

    [Fact]
    public void Strongly_correlated_features_converge_in_few_iterations()
    {
        manual_seed(0);
        var sources = randn(3000, 32);
        var labels = (sources.mm(randn(32, 4)) + (4 * randn(3000, 4))).argmax(1);
        var features = (sources * logspace(0, -3, 32)).mm(randn(32, 32));
        using var brief = Fit(features, labels, 4, new() { MaxIterations = 30 });
        using var converged = Fit(features, labels, 4);
        Reference.AssertClose(converged.Probabilities(features), brief.Probabilities(features), 2e-3);
    }

    [Fact]
    public void Bad_weights_and_cancellation_stop_the_fit()
    {
        Assert.All(
            [zeros(80), ones(79), arange(80) - 1, ones(80) / 0],
            weights => Assert.Throws<EegFoundationException>(() => Fit(Features, Labels, 4, weights: weights)));
        Assert.Throws<OperationCanceledException>(() => LogisticRegression.Fit(Features, Labels, 4, new(), null, new(true)));
    }

    private static LinearClassifier Fit(
        Tensor features, Tensor labels, int classes, LinearProbeOptions options = null, Tensor weights = null) =>
        LogisticRegression.Fit(features, labels, classes, options ?? new(), weights, TestContext.Current.CancellationToken);
}
