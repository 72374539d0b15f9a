using System.Numerics.Tensors;
using EegFoundation.Evaluation.LinearProbing;
using EegFoundation.Runtime;
using static TorchSharp.torch;
using Tensor = TorchSharp.torch.Tensor;

namespace EegFoundation.Evaluation.Context;

/// <summary>
/// A linear-chain head: each window's class probabilities, given the features of every window in its run between gaps.
/// </summary>
internal sealed class ContextClassifier(LinearClassifier probe, Tensor transitions) : Classifier
{
    private const double PriorCount = 0.5;
    private readonly Tensor transitions = OwnCopy(transitions.cpu(), float32); // [from, to]

    public override IReadOnlyDictionary<string, Tensor> State =>
        new Dictionary<string, Tensor>(probe.State) { [nameof(transitions)] = transitions };

    public static ContextClassifier Fit(
        Tensor features,
        Selection train,
        int classCount,
        ContextOptions options,
        Tensor? weights,
        CancellationToken cancellation)
    {
        var subjects = train.Scored.DistinctBy(row => train.Windows[row].Recording.Subject).Count();
        var penalty = new LinearProbeOptions { C = options.SubjectWeight * subjects / train.Scored.Length };
        var probe = LogisticRegression.Fit(
            Selection.Rows(features, train.Scored),
            tensor(train.Labels).@long(),
            classCount,
            penalty,
            weights,
            cancellation);

        var counts = new float[classCount, classCount];
        foreach (var row in train.Scored.Where(row => row > train.Runs[row].Start.Value && train.Labelled[row - 1].IsScored))
        {
            counts[train.Labelled[row - 1].Label, train.Labelled[row].Label]++;
        }

        var tempered = (tensor(counts) + PriorCount).pow(options.Smoothing);
        return new ContextClassifier(probe, tempered / tempered.sum(1, keepdim: true));
    }

    public static ContextClassifier FromState(IReadOnlyDictionary<string, Tensor> state) =>
        new(LinearClassifier.FromState(state), Saved(state, nameof(transitions)));

    public override Tensor Probabilities(Tensor features) => probe.Probabilities(features);

    // The forward-backward algorithm, started afresh in each run.
    public override Tensor Probabilities(Tensor features, Range[] runs)
    {
        using var alone = probe.Probabilities(features);
        var (evidence, step) = (alone.ToRows(), transitions.ToRows());
        var classes = Enumerable.Range(0, step.Length).ToArray();
        var beliefs = new float[evidence.Length][];
        for (var row = 0; row < evidence.Length; row++)
        {
            beliefs[row] = Normalized(classes, to =>
                evidence[row][to]
                * (row == runs[row].Start.Value ? 1 : classes.Sum(from => beliefs[row - 1][from] * step[from][to])));
        }

        float[] later = [];
        for (var row = evidence.Length - 1; row >= 0; row--)
        {
            later = Normalized(classes, from =>
                row == runs[row].End.Value - 1 ? 1 : classes.Sum(to => step[from][to] * evidence[row + 1][to] * later[to]));
            beliefs[row] = Normalized(classes, label => beliefs[row][label] * later[label]);
        }

        return tensor(beliefs.SelectMany(row => row).ToArray(), alone.shape, device: features.device);
    }

    private static float[] Normalized(int[] classes, Func<int, float> weight)
    {
        var weights = Array.ConvertAll(classes, weight.Invoke);
        TensorPrimitives.Divide(weights, weights.Sum(), weights);
        return weights;
    }
}
