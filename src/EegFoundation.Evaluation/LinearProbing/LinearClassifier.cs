using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.LinearProbing;

/// <summary>A linear layer and a softmax.</summary>
internal sealed class LinearClassifier : Classifier
{
    private readonly Tensor weight; // [classes, width]
    private readonly Tensor bias; // [classes]

    public LinearClassifier(Tensor weight, Tensor bias)
    {
        if (weight.shape is not [var classes, _] || bias.shape is not [var biases] || biases != classes)
        {
            throw new EegFoundationException($"The classifier's weight {Shape(weight)} and bias {Shape(bias)} do not match.");
        }

        this.weight = OwnCopy(weight, float32);
        this.bias = OwnCopy(bias, float32);
    }

    public override IReadOnlyDictionary<string, Tensor> State =>
        new Dictionary<string, Tensor> { [nameof(weight)] = weight, [nameof(bias)] = bias };

    public static LinearClassifier FromState(IReadOnlyDictionary<string, Tensor> state) =>
        new(Saved(state, nameof(weight)), Saved(state, nameof(bias)));

    public override Tensor Probabilities(Tensor features)
    {
        using var logits = Logits(features);
        return logits.softmax(1);
    }

    public Tensor Logits(Tensor features)
    {
        CheckFeatures(features, weight.shape[1]);
        using var scope = NewDisposeScope();
        var logits = nn.functional.linear(features.detach().to(float32), weight.to(features.device), bias.to(features.device));
        return logits.MoveToOuterDisposeScope();
    }
}
