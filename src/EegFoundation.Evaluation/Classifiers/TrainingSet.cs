using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Classifiers;

/// <summary>What a classifier may learn from: the labels of one budget or fold, and the recordings that they lie in.</summary>
public sealed class TrainingSet
{
    internal TrainingSet(Tensor features, Selection train, Tensor labels, Tensor? weights, RandomSource random)
    {
        Recordings = new FeatureSet(features, train.Windows, train.WindowSamples);
        (Features, LabelledRows) = (Selection.Rows(Recordings.Features, train.Scored), [.. train.Scored]);
        (Labels, Weights, Random) = (labels, weights ?? ones(labels.shape, device: labels.device), random);
    }

    /// <summary>A row for each labelled window.</summary>
    public Tensor Features { get; }

    /// <summary>For each of those, its class (int64), or its number standardised over this set (float32).</summary>
    public Tensor Labels { get; }

    /// <summary>For each of those, its weight in a loss: 1, unless <see cref="EvaluationOptions.ClassWeights"/> is set.</summary>
    public Tensor Weights { get; }

    /// <summary>The number of classes, some of which may have no window here; 0 for numeric labels.</summary>
    public int ClassCount { get; internal init; }

    /// <summary>Every window of the same recordings, labelled or not, for a classifier that uses context.</summary>
    public FeatureSet Recordings { get; }

    /// <summary>The rows of <see cref="Recordings"/> that the labels belong to.</summary>
    public IReadOnlyList<int> LabelledRows { get; }

    /// <summary>The trial's source of chance. torch's generators are seeded too.</summary>
    public RandomSource Random { get; }

    /// <summary>For a long fit to watch.</summary>
    public CancellationToken Cancellation { get; internal init; }
}
