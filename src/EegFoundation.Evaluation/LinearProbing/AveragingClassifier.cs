using static TorchSharp.torch;

namespace EegFoundation.Evaluation.LinearProbing;

/// <summary>
/// A linear layer and a softmax on each part of a window (its tokens, or its channels), and the mean of their probabilities.
/// </summary>
internal sealed class AveragingClassifier(Tensor weight, Tensor bias) : Classifier
{
    private readonly Tensor weight = OwnCopy(weight, float32); // [1 or parts, classes, width]
    private readonly Tensor bias = OwnCopy(bias, float32); // [1 or parts, classes]

    public override IReadOnlyDictionary<string, Tensor> State =>
        new Dictionary<string, Tensor> { [nameof(weight)] = weight, [nameof(bias)] = bias };

    public static AveragingClassifier FromState(IReadOnlyDictionary<string, Tensor> state) =>
        new(Saved(state, nameof(weight)), Saved(state, nameof(bias)));

    /// <summary>Features [n, parts, width] to each part's logarithms of probabilities, [n, classes, parts].</summary>
    public static Tensor ByPart(Tensor features, Tensor weight, Tensor bias) =>
        (
            (weight.shape[0] == 1 ? features.matmul(weight[0].t()).transpose(1, 2) : einsum("npw,pcw->ncp", features, weight))
            + bias.t()
        ).log_softmax(1);

    public override Tensor Probabilities(Tensor features)
    {
        using var scope = NewDisposeScope();
        features = features.ndim == 2 ? features.unsqueeze(1) : features;
        CheckFeatures(features.flatten(0, 1), weight.shape[2]);
        return ByPart(features, weight.to(features.device), bias.to(features.device)).exp().mean([2]).MoveToOuterDisposeScope();
    }
}
