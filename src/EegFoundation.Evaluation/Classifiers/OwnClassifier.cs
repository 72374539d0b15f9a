using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Classifiers;

/// <summary>A user's classifier with a copy of its state, so that what is tested is what is saved.</summary>
internal sealed class OwnClassifier(ClassifierOptions options, IReadOnlyDictionary<string, Tensor> state, int classCount)
    : Classifier
{
    // Keeps the user's names apart from those that the library saves beside them.
    private const string Prefix = "own.";

    public override IReadOnlyDictionary<string, Tensor> State { get; } =
        state.ToDictionary(entry => Prefix + entry.Key, entry => OwnCopy(entry.Value, entry.Value.dtype));

    public static OwnClassifier FromState(ClassifierOptions options, IReadOnlyDictionary<string, Tensor> state, int classCount) =>
        new(options, Unprefixed(state, CPU), classCount);

    /// <summary>The configured settings and the candidates, each with the keys in which they differ.</summary>
    public static IEnumerable<(ClassifierOptions Options, string Setting)> Candidates(ClassifierOptions options)
    {
        var all = options.Candidates().Append(options).DistinctBy(candidate => Json.ToNode(candidate).ToJsonString()).ToList();
        var nodes = all.ConvertAll(candidate => Json.ToNode(Options.Validate(candidate, "evaluation.classifiers")).AsObject());
        bool Varies(string key) => nodes.DistinctBy(node => node[key]?.ToJsonString()).Count() > 1;
        return all.Zip(nodes, (candidate, node) =>
            (candidate, string.Join(", ", node.Where(key => Varies(key.Key)).Select(key => $"{key.Key} = {key.Value}"))));
    }

    public override Tensor Probabilities(Tensor features) =>
        throw new NotSupportedException("A user's classifier needs to know where its windows lie.");

    public override Tensor Probabilities(Tensor features, IReadOnlyList<Window> windows, int windowSamples)
    {
        using var scope = NewDisposeScope();
        var answers = options.Predict(Unprefixed(State, features.device), new FeatureSet(features, windows, windowSamples));
        answers = (classCount == 0 && answers.ndim == 1 ? answers.unsqueeze(1) : answers).detach().to(float32, features.device);
        long[] shape = [features.shape[0], Math.Max(1, classCount)];
        var fault =
            !answers.shape.SequenceEqual(shape) ? $"answers of shape {Shape(answers)}, not [{shape[0]}, {shape[1]}]"
            : !answers.isfinite().all().ToBoolean() ? "NaN or infinite answers"
            : classCount > 0 && (answers.min().ToDouble() < 0 || (answers.sum(1) - 1).abs().max().ToDouble() > 1e-3)
                ? "answers that are no probabilities: none may be negative, and each window's must sum to 1"
            : null;
        return fault is null
            ? (classCount > 0 ? answers / answers.sum(1, keepdim: true) : answers).MoveToOuterDisposeScope()
            : throw new EegFoundationException($"The classifier '{options.Name}' gave {fault}.");
    }

    private static Dictionary<string, Tensor> Unprefixed(IReadOnlyDictionary<string, Tensor> state, Device device) =>
        state
            .Where(entry => entry.Key.StartsWith(Prefix, StringComparison.Ordinal))
            .ToDictionary(entry => entry.Key[Prefix.Length..], entry => entry.Value.to(device));
}
