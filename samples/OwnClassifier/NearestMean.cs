using static TorchSharp.torch;

namespace OwnClassifier;

/// <summary>The nearer a window lies to a class's mean, the likelier that class is.</summary>
public sealed record NearestMeanOptions : ClassifierOptions
{
    /// <summary>Divides the distances before the softmax.</summary>
    public double Temperature { get; init; } = 1;

    /// <inheritdoc/>
    public override IReadOnlyDictionary<string, Tensor> Fit(TrainingSet training)
    {
        var members = nn.functional.one_hot(training.Labels, training.ClassCount).@float().t(); // [classes, windows]
        var counts = members.sum(1, keepdim: true);
        return new Dictionary<string, Tensor>
        {
            ["means"] = members.mm(training.Features) / counts.clamp_min(1),
            ["absent"] = counts.eq(0).t(),
        };
    }

    /// <inheritdoc/>
    public override Tensor Predict(IReadOnlyDictionary<string, Tensor> state, FeatureSet windows) =>
        (-cdist(windows.Features, state["means"]) / Temperature).masked_fill(state["absent"], float.MinValue).softmax(1);
}
