using EegFoundation.Evaluation.Frozen;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.LinearProbing;

/// <summary>Multinomial logistic regression: minimises C · Σ cross-entropy + ‖weight‖²/2, as in scikit-learn.</summary>
internal static class LogisticRegression
{
    // The fitted classes' logits sum to zero, so beside the largest of them this gives a probability of exactly 0.
    private const double AbsentClassBias = -1e4;

    // A smaller spread, as a share of the mean, is float32 rounding, which standardising would blow up into a feature.
    private const double ConstantSpread = 1e-5;

    /// <summary>Fits on standardised features; the classifier returned takes them as they are.</summary>
    public static LinearClassifier Fit(
        FeatureRows features,
        Tensor labels,
        int classCount,
        LinearProbeOptions options,
        Tensor? sampleWeights = null,
        CancellationToken cancellation = default)
    {
        Options.Validate(options, "evaluation.linear");
        Classifier.CheckTrainingSet(features, labels, classCount);
        using var scope = NewDisposeScope();
        using var frozen = no_grad();
        var device = features.Read(0, 1).device;
        var weights = CheckedWeights(sampleWeights ?? ones(labels.shape), labels.shape[0]).to(float32, device);
        var total = weights.sum().ToDouble();
        var targets = arange(classCount, int64, device).unsqueeze(1).eq(labels.to(device)) * (weights / total); // [classes, n]
        var present = targets.sum(1).nonzero().squeeze(1);
        var (standardised, mean, scale) = Standardise(features);

        var loss = new LogisticLoss(standardised, targets.index_select(0, present), 1 / (options.C * total));
        var start = new double[loss.ParameterCount];
        var optimum = Lbfgs.Minimize(loss.Evaluate, loss.Precondition, start, options.MaxIterations, cancellation);
        var (weight, bias) = loss.Unpack(optimum);

        weight *= scale.cpu();
        bias = bias.squeeze(1) - weight.mv(mean.cpu().to(float64));
        return new LinearClassifier(
            zeros([classCount, features.Width], float64).index_copy_(0, present.cpu(), weight).to(float32, device),
            full([classCount], AbsentClassBias, float64).index_copy_(0, present.cpu(), bias).to(float32, device));
    }

    private static Tensor CheckedWeights(Tensor weights, long count) =>
        weights.shape.SequenceEqual([count]) && weights.min().ToDouble() >= 0
        && weights.sum().ToDouble() is > 0 and < float.MaxValue
            ? weights
            : throw new EegFoundationException("Sample weights must be finite, one a window, none negative and not all zero.");

    public static (FeatureRows Standardised, Tensor Mean, Tensor Scale) Standardise(FeatureRows features)
    {
        if (features.Held is { } held)
        {
            return StandardiseHeld(held.to(float32));
        }

        var (mean, spread) = features.Moments();
        var scale = ScaleOf(mean, spread);
        return (features.Map(rows => rows.sub_(mean).mul_(scale)), mean, scale);
    }

    private static Tensor ScaleOf(Tensor mean, Tensor spread) =>
        spread.reciprocal().masked_fill_(spread.le(mean.abs() * ConstantSpread), 0);

    private static (FeatureRows Standardised, Tensor Mean, Tensor Scale) StandardiseHeld(Tensor features)
    {
        var mean = features.mean([0]);
        var centred = features - mean;
        var squares = zeros_like(mean);
        foreach (var block in centred.split(4096))
        {
            using var scope = NewDisposeScope();
            squares.add_(block.square().sum(dim: 0));
        }

        var scale = ScaleOf(mean, (squares / features.shape[0]).sqrt());
        return (centred.mul_(scale), mean, scale);
    }
}
