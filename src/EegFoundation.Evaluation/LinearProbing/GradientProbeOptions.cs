using System.ComponentModel.DataAnnotations;
using EegFoundation.Training;
using EegFoundation.Training.Optimizers;

namespace EegFoundation.Evaluation.LinearProbing;

/// <summary>Settings of a linear layer that is trained on frozen features by mini-batches, with a warm-up and a cosine.</summary>
public sealed record GradientProbeOptions
{
    /// <summary>Optimiser steps; 1000 by default.</summary>
    [Range(1, int.MaxValue)]
    public int Steps { get; init; } = 1000;

    /// <summary>Windows a step.</summary>
    [Range(1, 1 << 20)]
    public int BatchSize { get; init; } = 64;

    /// <summary>The update rule, with the default moments of <c>training</c>.</summary>
    public OptimizerKind Optimizer { get; init; } = OptimizerKind.Adamw;

    /// <summary>The learning rate at the end of the warm-up.</summary>
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double LearningRate { get; init; } = 0.01;

    /// <summary>The share of the steps over which the rate rises; 0.1 by default.</summary>
    [Range(0, 1d)]
    public double WarmupShare { get; init; } = 0.1;

    /// <summary>Weight decay, which spares the bias.</summary>
    [Range(0, 100d)]
    public double WeightDecay { get; init; } = 1e-4;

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
