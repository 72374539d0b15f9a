using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Knn;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Regression;

/// <summary>The weighted mean of the nearest neighbours' numbers.</summary>
internal sealed class KnnRegressor(FeatureRows references, Tensor labels, KnnOptions options)
    : NearestNeighbours(references, labels, 1, options)
{
    public static KnnRegressor Fit(FeatureRows features, Tensor labels, KnnOptions options)
    {
        CheckFeatures(features);
        using var scope = NewDisposeScope();
        return new KnnRegressor(OfUnitLength(features), labels, options);
    }

    public static KnnRegressor FromState(IReadOnlyDictionary<string, Tensor> state, KnnOptions options) =>
        new(Saved(state, "references"), Saved(state, "labels"), options);

    protected override void Vote(Tensor votes, Tensor found, Tensor weights) =>
        votes.add_((found * weights).sum(1, keepdim: true));
}
