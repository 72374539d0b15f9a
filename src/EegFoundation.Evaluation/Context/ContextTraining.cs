using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.LinearProbing;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Context;

/// <summary>Fits the context head. <paramref name="classWeights"/> are those that the evaluation asks of every loss.</summary>
internal sealed class ContextTraining(Selection train, ContextOptions options, float[] classWeights)
{
    private const double PseudoCount = 0.5;

    private readonly int classCount = classWeights.Length;
    private readonly double[] shares = Distribution.OfLabels(train.Labels, classWeights.Length);

    /// <summary><paramref name="features"/> has a row for each of the training windows, labelled or not.</summary>
    public ContextClassifier Fit(FeatureRows features, CancellationToken cancellation)
    {
        var prior = Distribution.Of(shares.Select((share, label) => share * classWeights[label]));
        var probePrior = Distribution.Of(prior.Select(share => share > 0 ? Math.Pow(share, 1 - options.Balance) : 0));
        var probe = FitProbe(features, probePrior, cancellation);
        var logits = Logits(probe, features);

        var tensors = new Dictionary<string, Tensor> { [ContextClassifier.Transitions] = Transitions(logits).ToTensor() };
        if (options.DividePrior)
        {
            tensors[ContextClassifier.Prior] = tensor(prior);
            tensors[ContextClassifier.ProbePrior] = tensor(probePrior);
        }

        // Where every recording has a single class, its offset is the very thing to be classified.
        var byRecording = train.Scored.GroupBy(row => train.Windows[row].Recording.Id, row => train.Labelled[row].Label);
        if (options.Adapt && byRecording.Any(labels => labels.Distinct().Count() > 1))
        {
            RecordingAdaptation.Fit(logits, train, shares).AddTo(tensors);
        }

        return new ContextClassifier(probe, tensors);
    }

    // Kept flat, since an array for each window would take several times the memory.
    private ListView<double[]> Logits(LinearClassifier probe, FeatureRows features)
    {
        var values = new float[features.Count * classCount];
        features.ForEachBlock((first, block) =>
            probe.Logits(block).cpu().data<float>().ToArray().CopyTo(values, first * classCount));
        return new(features.Count, row =>
            Array.ConvertAll(values[(row * classCount)..((row + 1) * classCount)], value => (double)value));
    }

    // The weights that turn the labels' shares into the probe's prior have a mean of 1, and so leave the penalty as it is.
    private LinearClassifier FitProbe(FeatureRows features, double[] probePrior, CancellationToken cancellation)
    {
        var subjects = train.Scored.DistinctBy(row => train.Windows[row].Recording.Subject).Count();
        var penalty = new LinearProbeOptions { C = options.SubjectWeight * subjects / train.Scored.Length };
        var labels = train.Labels;
        var weights = Array.ConvertAll(labels, label => (float)(probePrior[label] / shares[label]));
        return LogisticRegression.Fit(
            features.Take(train.Scored),
            tensor(labels).@long(),
            classCount,
            penalty,
            tensor(weights),
            cancellation);
    }

    private double[][] Transitions(ListView<double[]> logits)
    {
        int? ClassOf(int row) =>
            train.Labelled[row].IsScored ? train.Labelled[row].Label
            : options.FillInLabels ? Distribution.Likeliest(logits[row])
            : null;

        var counts = Array.ConvertAll(shares, _ => new double[classCount]);
        for (var row = 1; row < logits.Count; row++)
        {
            if (row > train.Runs[row].Start.Value && ClassOf(row - 1) is { } from && ClassOf(row) is { } to)
            {
                counts[from][to]++;
            }
        }

        return Array.ConvertAll(counts, row =>
            Distribution.Of(row.Select(count => Math.Pow(count + PseudoCount, options.Smoothing))));
    }
}
