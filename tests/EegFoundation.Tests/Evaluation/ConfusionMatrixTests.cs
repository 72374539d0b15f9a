using EegFoundation.Evaluation.Metrics;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Evaluation;

public class ConfusionMatrixTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Scores_match_scikit_learn_with_and_without_absent_classes(int index)
    {
        var expected = Reference.Load("Evaluation/reference.json")["scores"][index];
        var matrix = new ConfusionMatrix(5, expected["truth"].Integers, expected["predicted"].Integers);
        Assert.Equal(expected["counts"].Integers, matrix.Counts.SelectMany(row => row).Select(count => (int)count));
        Assert.Equal(expected["accuracy"].Number, matrix.Accuracy, 1e-8);
        Assert.Equal(expected["balanced_accuracy"].Number, matrix.BalancedAccuracy, 1e-8);
        Assert.Equal(expected["kappa"].Number, matrix.Kappa, 1e-8);
        Assert.Equal(expected["macro_f1"].Number, matrix.MacroF1, 1e-8);
        Assert.Equal(expected["f1"].Doubles, matrix.F1, (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Fact]
    public void Undefined_scores_are_zero()
    {
        var none = new ConfusionMatrix(2, [], []);
        Assert.All([none.Accuracy, none.BalancedAccuracy, none.Kappa, none.MacroF1, .. none.F1], score => Assert.Equal(0, score));
        Assert.Equal(0, new ConfusionMatrix(2, [1, 1], [1, 1]).Kappa);
    }

    [Fact]
    public void Folds_are_pooled_by_their_counts()
    {
        var pooled = ConfusionMatrix.Sum([new(2, [0, 0, 1], [0, 1, 1]), ConfusionMatrix.FromCounts([[4, 0], [2, 1]])]);
        Assert.Equal([5, 1, 2, 2], pooled.Counts.SelectMany(row => row));
        Assert.Equal((10, 0.7), (pooled.Total, pooled.Accuracy));
    }

    [Fact]
    public void Bad_input_is_refused()
    {
        Assert.Throws<EegFoundationException>(() => new ConfusionMatrix(2, [0], [0, 1]));
        Assert.Throws<EegFoundationException>(() => new ConfusionMatrix(2, [-1], [0]));
        Assert.Throws<EegFoundationException>(() => new ConfusionMatrix(2, [0], [2]));
        Assert.Throws<EegFoundationException>(() => ConfusionMatrix.FromCounts([[1, 2]]));
    }
}
