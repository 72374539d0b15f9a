using EegFoundation.Evaluation.Frozen;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Knn;

/// <summary>
/// Each of the nearest neighbours votes for its class, with the weight exp(cosine / τ), as in DINO (Caron et al. 2021).
/// </summary>
internal sealed class KnnClassifier(FeatureRows references, Tensor labels, int classCount, KnnOptions options)
    : NearestNeighbours(references, labels, classCount, options)
{
    public static KnnClassifier Fit(FeatureRows features, Tensor labels, int classCount, KnnOptions options)
    {
        CheckTrainingSet(features, labels, classCount);
        using var scope = NewDisposeScope();
        return new KnnClassifier(OfUnitLength(features), labels.@long(), classCount, options);
    }

    public static KnnClassifier FromState(IReadOnlyDictionary<string, Tensor> state, int classCount, KnnOptions options)
    {
        FeatureRows references = Saved(state, "references");
        CheckTrainingSet(references, Saved(state, "labels"), classCount);
        using var scope = NewDisposeScope();
        return new KnnClassifier(references, Saved(state, "labels").@long(), classCount, options);
    }

    protected override void Vote(Tensor votes, Tensor found, Tensor weights) => votes.scatter_add_(1, found, weights);
}
