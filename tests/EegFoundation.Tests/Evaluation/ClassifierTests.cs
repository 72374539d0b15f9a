using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Knn;
using EegFoundation.Evaluation.LinearProbing;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Evaluation;

public class ClassifierTests
{
    public static TheoryData<string> Methods => ["knn", "linear"];

    [Theory]
    [MemberData(nameof(Methods))]
    public void Fitting_again_or_restoring_gives_the_same_bits_and_leaks_nothing(string method)
    {
        using var scope = NewDisposeScope();
        manual_seed(0);
        var (features, labels) = (randn(300, 7), randint(3, [300]));
        var live = DisposeScopeManager.Statistics.ThreadTotalLiveCount;
        Classifier fitted;
        using (NewDisposeScope())
        {
            fitted = Fit(method, features.clone(), labels.clone());
        }

        using (var expected = fitted.Probabilities(features))
        using (var again = Fit(method, features, labels))
        using (Classifier restored = method == "knn"
            ? KnnClassifier.FromState(fitted.State, 3, new())
            : LinearClassifier.FromState(fitted.State))
        {
            fitted.Dispose();
            foreach (var classifier in new[] { again, restored })
            {
                using var actual = classifier.Probabilities(features);
                Reference.AssertClose(expected, actual, 0);
            }
        }

        Assert.Equal(live, DisposeScopeManager.Statistics.ThreadTotalLiveCount);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Bad_input_is_refused_but_no_queries_are_fine(string method)
    {
        using var scope = NewDisposeScope();
        Assert.Throws<EegFoundationException>(() => Fit(method, zeros(0, 3), zeros(0, int64)));
        Assert.Throws<EegFoundationException>(() => Fit(method, eye(3), arange(2)));
        Assert.Throws<EegFoundationException>(() => Fit(method, eye(3), arange(3) - 1));
        Assert.Throws<EegFoundationException>(() => Fit(method, eye(3), arange(3) + 1));
        Assert.Throws<EegFoundationException>(() => Fit(method, eye(3).log(), arange(3)));
        using var classifier = Fit(method, eye(3), arange(3));
        Assert.Throws<EegFoundationException>(() => classifier.Probabilities(eye(4)));
        Assert.Throws<EegFoundationException>(() => classifier.Probabilities(eye(3) / 0));
        Assert.Equal([0, 3], classifier.Probabilities(zeros(0, 3)).shape);
    }

    private static Classifier Fit(string method, Tensor features, Tensor labels) =>
        method == "knn" ? KnnClassifier.Fit(features, labels, 3, new()) : LogisticRegression.Fit(features, labels, 3, new());
}
