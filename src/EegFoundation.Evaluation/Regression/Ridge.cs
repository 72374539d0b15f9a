using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.LinearProbing;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Regression;

/// <summary>Minimises Σ error² + ‖weight‖² / C on standardised features: scikit-learn's Ridge with alpha = 1 / C.</summary>
internal sealed class Ridge(Tensor weight, Tensor bias) : Classifier
{
    private const int BlockRows = 4096;

    private readonly LinearClassifier layer = new(weight, bias);

    public override IReadOnlyDictionary<string, Tensor> State => layer.State;

    public static Ridge Fit(FeatureRows features, Tensor labels, double c)
    {
        CheckFeatures(features);
        using var scope = NewDisposeScope();
        var (standardised, mean, scale) = LogisticRegression.Standardise(features);
        var targets = labels.to(float64);
        var weight = Solve(standardised, targets - targets.mean(), 1 / c) * scale;
        return new Ridge(weight.unsqueeze(0), (targets.mean() - (weight * mean).sum()).reshape(1));
    }

    public static Ridge FromState(IReadOnlyDictionary<string, Tensor> state) => new(Saved(state, "weight"), Saved(state, "bias"));

    public override Tensor Probabilities(Tensor features) => layer.Logits(features);

    // The smaller of two equivalent systems: over the windows, or over the features.
    private static Tensor Solve(FeatureRows features, Tensor targets, double penalty)
    {
        var (count, width) = (features.Count, features.Width);
        var size = Math.Min(count, width);
        var gram = eye(size, size, float64, targets.device) * penalty;
        if (count < width)
        {
            var rows = features.ReadAll().to(float64);
            return rows.t().mv(linalg.solve(gram + rows.mm(rows.t()), targets));
        }

        var moments = zeros([width], float64, targets.device);
        for (var first = 0; first < count; first += BlockRows)
        {
            using var scope = NewDisposeScope();
            var rows = features.Read(first, Math.Min(BlockRows, count - first)).to(float64);
            gram.add_(rows.t().mm(rows));
            moments.add_(rows.t().mv(targets.narrow(0, first, rows.shape[0])));
        }

        return linalg.solve(gram, moments);
    }
}
