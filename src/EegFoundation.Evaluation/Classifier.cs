using EegFoundation.Datasets.Windows;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation;

/// <summary>
/// Maps features to class probabilities; for numeric labels, the one column of its answers holds the numbers instead. It owns
/// copies of its tensors, outside any dispose scope.
/// </summary>
internal abstract class Classifier : IDisposable
{
    /// <summary>All that was fitted, by name. The tensors stay the classifier's.</summary>
    public abstract IReadOnlyDictionary<string, Tensor> State { get; }

    /// <summary>Maps features [n, width] to float32 probabilities [n, classes], on the features' device.</summary>
    public abstract Tensor Probabilities(Tensor features);

    /// <summary>
    /// The same for <paramref name="windows"/> in order of recording and time, where a classifier may use the rest of a
    /// recording.
    /// </summary>
    public virtual Tensor Probabilities(Tensor features, IReadOnlyList<Window> windows, int windowSamples) =>
        Probabilities(features);

    public void Dispose() => Release();

    /// <summary>Disposes what it owns; by default its <see cref="State"/>.</summary>
    protected virtual void Release()
    {
        foreach (var owned in State.Values)
        {
            owned.Dispose();
        }
    }

    internal static void CheckTrainingSet(FeatureRows features, Tensor labels, int classCount)
    {
        if (features.Held is { } held)
        {
            CheckTrainingSet(held, labels, classCount);
            return;
        }

        features.ForEachBlock((first, block) => CheckTrainingSet(block, labels.narrow(0, first, block.shape[0]), classCount));
    }

    protected static void CheckFeatures(FeatureRows features) =>
        features.ForEachBlock((_, block) => CheckFeatures(block, features.Width));

    private static void CheckTrainingSet(Tensor features, Tensor labels, int classCount)
    {
        if (features.shape is not [> 0 and var count, > 0] || labels.shape is not [var labelCount] || labelCount != count)
        {
            throw new EegFoundationException(
                "A classifier needs one or more windows, each with a row of features and a label, " +
                $"but the features are {Shape(features)} and the labels {Shape(labels)}.");
        }

        using var scope = NewDisposeScope();
        if (labels.min().ToInt64() < 0 || labels.max().ToInt64() >= classCount)
        {
            throw new EegFoundationException($"Labels must be from 0 to {classCount - 1}; leave unscored windows out.");
        }

        CheckFeatures(features, features.shape[1]);
    }

    protected static void CheckFeatures(Tensor features, long width)
    {
        if (features.Dimensions != 2 || features.shape[1] != width)
        {
            throw new EegFoundationException(
                $"The classifier was fitted on {width} features a window, but was given features of shape {Shape(features)}.");
        }

        // A sum shows any NaN or infinity without a mask as large as the features.
        using var sum = features.sum();
        if (!double.IsFinite(sum.ToDouble()))
        {
            throw new EegFoundationException("The features hold NaN or infinite values, so they cannot be classified.");
        }
    }

    internal static Tensor Saved(IReadOnlyDictionary<string, Tensor> state, string name) =>
        state.GetValueOrDefault(name) ?? throw new EegFoundationException($"The saved classifier has no tensor '{name}'.");

    protected static Tensor OwnCopy(Tensor source, ScalarType type)
    {
        using var scope = NewDisposeScope();
        return source.detach().to(type, copy: true).contiguous().DetachFromDisposeScope();
    }

    protected static string Shape(Tensor value) => $"[{string.Join(", ", value.shape)}]";
}
