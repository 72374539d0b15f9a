using System.ComponentModel.DataAnnotations;
using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;
using EegFoundation.Training.Optimizers;

namespace EegFoundation.Training;

/// <summary>
/// The settings of one training run: pretraining (config section <c>training</c>), fine-tuning or a supervised baseline.
/// </summary>
public record TrainingOptions
{
    /// <summary>Optimiser steps; 1000 by default. Schedules are shares of it.</summary>
    [Range(1, int.MaxValue)]
    public int Steps { get; init; } = 1000;

    /// <summary>Samples a step, over all processes; 128 by default.</summary>
    [Range(2, 1 << 20)]
    public int BatchSize { get; init; } = 128;

    /// <summary>Samples that go through the network at once, to save memory; by default the whole batch.</summary>
    [Range(1, 1 << 20)]
    public int? MicroBatchSize { get; init; }

    /// <summary>
    /// For pretraining: cuts each batch into groups of at least this many samples, each from one recording. A loss that looks
    /// across the batch is then taken within each group, where a recording's fingerprint cannot solve it. Off by default.
    /// </summary>
    [Range(2, 1 << 20)]
    public int? GroupSize { get; init; }

    /// <summary>The precision of the forward pass; float32 by default.</summary>
    public Precision Precision { get; init; }

    /// <summary>
    /// Whether a CUDA device may compute float32 matrix products in TF32, which is faster and keeps about three digits. It
    /// changes nothing on the CPU. Off by default.
    /// </summary>
    public bool Tf32 { get; init; }

    /// <summary>The update rule; AdamW by default.</summary>
    public OptimizerKind Optimizer { get; init; } = OptimizerKind.Adamw;

    /// <summary>An optimiser of your own, in place of <c>optimizer</c> and its betas; none by default.</summary>
    public UpdateRule? CustomOptimizer { get; init; }

    /// <summary>Settings of <see cref="OptimizerKind.Lamb"/>.</summary>
    public LambOptions Lamb { get; init; } = new();

    /// <summary>The learning rate at the end of the warm-up; 0.001 by default.</summary>
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double LearningRate { get => Rate.Value; init => Rate = new(value, IsGiven: true); }

    /// <summary>The share of the steps over which the rate rises; 0.1 by default.</summary>
    [Range(0, 1d)]
    public double WarmupShare { get; init; } = 0.1;

    /// <summary>The share of the learning rate that its cosine ends at; 0 by default, and 1 keeps the rate constant.</summary>
    [Range(0, 1d)]
    public double FinalRateShare { get; init; }

    /// <summary>A schedule of your own, in place of the cosine after the warm-up; none by default.</summary>
    public LearningRateSchedule? Schedule { get; init; }

    /// <summary>Decay of the first moment; 0.9 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Beta1 { get; init; } = 0.9;

    /// <summary>Decay of the second moment; 0.999 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Beta2 { get; init; } = 0.999;

    /// <summary>Weight decay, which spares biases and norms; 0.0001 by default.</summary>
    [Range(0, 100d)]
    public double WeightDecay { get; init; } = 1e-4;

    /// <summary>Where the decay ends, along a cosine; by default it stays constant.</summary>
    [Range(0, 100d)]
    public double? FinalWeightDecay { get; init; }

    /// <summary>A constant decay for all that is not the encoder; by default the encoder's applies.</summary>
    [Range(0, 100d)]
    public double? HeadWeightDecay { get; init; }

    /// <summary>The norm to which the whole gradient is clipped; 3 by default, and null for none.</summary>
    [Range(0, double.MaxValue, MinimumIsExclusive = true)]
    public double? ClipNorm { get; init; } = 3;

    /// <summary>Steps between checkpoints; 500 by default. The last step always gets one.</summary>
    [Range(1, int.MaxValue)]
    public int CheckpointEvery { get; init; } = 500;

    /// <summary>How many of the newest checkpoints are kept; 3 by default.</summary>
    [Range(1, int.MaxValue)]
    public int KeepCheckpoints { get; init; } = 3;

    internal Setting<double> Rate { get; private init; } = new(1e-3);

    internal BatchGroups? Groups => GroupSize is { } size ? new BatchGroups(BatchSize, size) : null;
}
