using EegFoundation.Datasets.Windows;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Regression;

/// <summary>Takes over a regressor that learned standardised labels, and answers in the labels' unit.</summary>
internal sealed class Rescaled(Classifier regressor, TargetScale scale) : Classifier
{
    private readonly Tensor savedScale = scale.ToTensor().DetachFromDisposeScope();

    public override IReadOnlyDictionary<string, Tensor> State =>
        new Dictionary<string, Tensor>(regressor.State) { [TargetScale.TensorName] = savedScale };

    protected override void Release()
    {
        regressor.Dispose();
        savedScale.Dispose();
    }

    public override Tensor Probabilities(Tensor features) => scale.Restore(regressor.Probabilities(features));

    public override Tensor Probabilities(Tensor features, IReadOnlyList<Window> windows, int windowSamples) =>
        scale.Restore(regressor.Probabilities(features, windows, windowSamples));
}
