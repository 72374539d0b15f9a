using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Knn;

/// <summary>Each of the nearest neighbours votes for its class.</summary>
internal sealed class KnnClassifier(Tensor references, Tensor labels, int classCount, KnnOptions options)
    : NearestNeighbours(references, labels, classCount, options)
{
    public static KnnClassifier Fit(Tensor features, Tensor labels, int classCount, KnnOptions options)
    {
        var classifier = Checked(features, labels, classCount, options);
        classifier.ScaleToUnitLength();
        return classifier;
    }

    public static KnnClassifier FromState(IReadOnlyDictionary<string, Tensor> state, int classCount, KnnOptions options) =>
        Checked(Saved(state, "references"), Saved(state, "labels"), classCount, options);

    protected override void Vote(Tensor votes, Tensor found, Tensor weights) => votes.scatter_add_(1, found, weights);

    private static KnnClassifier Checked(Tensor references, Tensor labels, int classCount, KnnOptions options)
    {
        CheckTrainingSet(references, labels, classCount);
        using var scope = NewDisposeScope();
        return new KnnClassifier(references, labels.@long(), classCount, options);
    }
}
