using System.ComponentModel.DataAnnotations;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Optimizers;

namespace EegFoundation.Evaluation.LinearProbing;

/// <summary>Settings of a linear layer that is trained on frozen features by mini-batches, with a warm-up and a cosine.</summary>
public sealed record GradientProbeOptions
{
    private readonly Setting<int> batchSize = new(64);
    private readonly Setting<OptimizerKind> optimizer = new(OptimizerKind.Adamw);
    private readonly Setting<double> learningRate = new(0.01);
    private readonly Setting<double> weightDecay = new(1e-4);

    /// <summary>Optimiser steps; 1000 by default.</summary>
    [Range(1, int.MaxValue)]
    public int Steps { get; init; } = 1000;

    /// <summary>Windows a step.</summary>
    [Range(1, 1 << 20)]
    public int BatchSize { get => batchSize.Value; init => batchSize = new(value, IsGiven: true); }

    /// <summary>The update rule, with the default moments of <c>training</c>.</summary>
    public OptimizerKind Optimizer { get => optimizer.Value; init => optimizer = new(value, IsGiven: true); }

    /// <summary>The learning rate at the end of the warm-up.</summary>
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double LearningRate { get => learningRate.Value; init => learningRate = new(value, IsGiven: true); }

    /// <summary>The share of the steps over which the rate rises; 0.1 by default.</summary>
    [Range(0, 1d)]
    public double WarmupShare { get; init; } = 0.1;

    /// <summary>Weight decay, which spares the bias.</summary>
    [Range(0, 100d)]
    public double WeightDecay { get => weightDecay.Value; init => weightDecay = new(value, IsGiven: true); }

    /// <summary>These options, with the defaults of the thesis's probe for all that were not set.</summary>
    internal GradientProbeOptions ForSgd() =>
        this with
        {
            BatchSize = batchSize.Or(256),
            Optimizer = optimizer.Or(OptimizerKind.Sgd),
            LearningRate = learningRate.Or(0.03),
            WeightDecay = weightDecay.Or(0),
        };

    internal TrainingOptions AsTraining() =>
        new()
        {
            Steps = Steps,
            BatchSize = BatchSize,
            Optimizer = Optimizer,
            LearningRate = LearningRate,
            WarmupShare = WarmupShare,
            WeightDecay = WeightDecay,
        };
}
