using EegFoundation.Evaluation.Frozen;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Optimizers;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.LinearProbing;

/// <summary>
/// Fits an <see cref="AveragingClassifier"/> by mini-batch descent, on features that are computed once and standardised over the
/// training set.
/// </summary>
internal sealed record GradientProbe(
    Tensor Labels,
    int ClassCount,
    Tensor? Weights,
    RandomSource Seed,
    CancellationToken Cancellation)
{
    /// <summary>
    /// <paramref name="features"/> is [n, parts, width]; unless the layer is <paramref name="shared"/>, each part has its own.
    /// </summary>
    public AveragingClassifier Fit(FeatureRows features, TrainingOptions options, bool shared)
    {
        using var scope = NewDisposeScope();
        Classifier.CheckTrainingSet(features.Map(rows => rows.flatten(1)), Labels, ClassCount);
        var (mean, deviation) = features.Moments(rows => shared ? rows.flatten(0, 1).unsqueeze(1) : rows); // [1 or parts, width]
        var scale = 1 / deviation.clamp_min(1e-6);
        var weight = zeros([mean.shape[0], ClassCount, mean.shape[1]], device: mean.device, requires_grad: true);
        var bias = zeros([mean.shape[0], ClassCount], device: mean.device, requires_grad: true);
        var rule = UpdateRule.For(options);
        var slots = new[] { weight, bias }
            .Select(parameter => (parameter, Moments: rule.Start(parameter)))
            .ToList();
        for (var step = 0; step < options.Steps; step++)
        {
            Cancellation.ThrowIfCancellationRequested();
            using var stepScope = NewDisposeScope();
            var gradients = autograd.grad([Loss(step, (features, mean, scale), weight, bias, options.BatchSize)], [weight, bias]);
            using var noGradient = no_grad();
            foreach (var (index, (parameter, moments)) in slots.Index())
            {
                var decay =
                    index == 0 ? Schedules.WeightDecay(options, new TrainingStep(step, options.Steps), inEncoder: false) : 0;
                rule.ApplyInPlace(
                    parameter,
                    gradients[index],
                    moments,
                    new ParameterUpdate(Schedules.LearningRate(options, step), decay, step + 1));
            }
        }

        var unscaled = weight * scale.unsqueeze(1);
        return new AveragingClassifier(unscaled, bias - (unscaled * mean.unsqueeze(1)).sum(dim: 2));
    }

    private Tensor Loss(
        int step, (FeatureRows Values, Tensor Mean, Tensor Scale) features, Tensor weight, Tensor bias, int batchSize)
    {
        var (random, count) = (Seed.Derive(step), features.Values.Count);
        int[] rows = [.. count <= batchSize ? Enumerable.Range(0, count) : Enumerable.Range(0, batchSize).Select(Draw)];
        int Draw(int place) => random.Next(count);
        var drawn = tensor(rows, device: Labels.device).@long();
        var standardised = features.Values.Read(rows).sub_(features.Mean).mul_(features.Scale);
        var byPart = AveragingClassifier.ByPart(standardised, weight, bias);

        // A shared layer is trained through the mean of its probabilities; separate ones are each trained alone.
        var whole = weight.shape[0] == 1 ? byPart.logsumexp(2) - Math.Log(byPart.shape[2]) : byPart.mean([2]);
        var losses = -whole.gather(1, Labels.take(drawn).unsqueeze(1)).squeeze(1);
        return (Weights is null ? losses : losses * Weights.take(drawn)).mean();
    }
}
