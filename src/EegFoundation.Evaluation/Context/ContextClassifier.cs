using EegFoundation.Datasets.Windows;
using EegFoundation.Evaluation.LinearProbing;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Context;

/// <summary>
/// The context head, which is ours: a linear probe joined to a Markov chain. It gives each window's class probabilities, given
/// the features of every window in its run between gaps. <see cref="ContextTraining"/> describes its tensors.
/// </summary>
internal sealed class ContextClassifier : Classifier
{
    public const string Transitions = "transitions", Prior = "prior", ProbePrior = "probe_prior";

    private readonly LinearClassifier probe;
    private readonly Dictionary<string, Tensor> tensors;

    /// <summary>Takes over <paramref name="probe"/>, and copies the other tensors.</summary>
    public ContextClassifier(LinearClassifier probe, IEnumerable<KeyValuePair<string, Tensor>> others)
    {
        this.probe = probe;
        tensors = others.ToDictionary(entry => entry.Key, entry => OwnCopy(entry.Value, float32));
    }

    public override IReadOnlyDictionary<string, Tensor> State => probe.State.Concat(tensors).ToDictionary();

    public static ContextClassifier FromState(IReadOnlyDictionary<string, Tensor> state)
    {
        Saved(state, Transitions);
        var probe = LinearClassifier.FromState(state);
        return new ContextClassifier(probe, state.Where(entry => !probe.State.ContainsKey(entry.Key)));
    }

    public override Tensor Probabilities(Tensor features) => probe.Probabilities(features);

    public override Tensor Probabilities(Tensor features, IReadOnlyList<Window> windows, int windowSamples)
    {
        using var scope = NewDisposeScope();
        var logits = probe.Logits(features).ToDoubleRows();
        var probabilities = new List<double[]>();
        foreach (var recording in Window.Series(windows))
        {
            var runs = Window.Runs([.. windows.Take(recording)], windowSamples);
            probabilities.AddRange(Posteriors(logits[recording], runs));
        }

        return probabilities.ToTensor().to(features.device).MoveToOuterDisposeScope();
    }

    /// <summary>For one recording, from the probe's logits.</summary>
    internal double[][] Posteriors(double[][] logits, Range[] runs)
    {
        var transitions = tensors[Transitions].ToDoubleRows();
        var (ones, noOffset) = (Array.ConvertAll(transitions, _ => 1.0), new double[transitions.Length]);
        if (!tensors.TryGetValue(Prior, out var savedPrior))
        {
            return new MarkovChain(ones, transitions).Posteriors(Likelihoods(logits, noOffset, ones), runs);
        }

        var (prior, probePrior) = (savedPrior.ToDoubles(), Saved(tensors, ProbePrior).ToDoubles());
        double[][] Under(double[] offset, double[] shares) =>
            MarkovChain.WithPrior(shares, transitions).Posteriors(Likelihoods(logits, offset, probePrior), runs);
        return RecordingAdaptation.FromState(tensors) is { } adaptation
            ? adaptation.Posteriors(logits, prior, Under)
            : Under(noOffset, prior);
    }

    // A class that the labels lacked has no prior, and is never answered.
    private static double[][] Likelihoods(double[][] logits, double[] offset, double[] probePrior) =>
        Array.ConvertAll(logits, row =>
        {
            var logarithms = row
                .Select((logit, label) =>
                    probePrior[label] > 0 ? logit - offset[label] - Math.Log(probePrior[label]) : double.NegativeInfinity)
                .ToArray();
            var largest = logarithms.Max();
            return Array.ConvertAll(logarithms, logarithm => Math.Exp(logarithm - largest));
        });
}
