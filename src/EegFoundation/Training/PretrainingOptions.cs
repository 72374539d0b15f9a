using EegFoundation.Augmentations;
using EegFoundation.Encoders;
using EegFoundation.Encoders.Transformer;
using EegFoundation.PretextTasks;
using EegFoundation.PretextTasks.Contrastive;
using EegFoundation.Training.Monitors;

namespace EegFoundation.Training;

/// <summary>What is pretrained, and how.</summary>
public sealed record PretrainingOptions
{
    /// <summary>The encoder; by default the 5.3M transformer.</summary>
    public EncoderOptions Encoder { get; init; } = new TransformerOptions();

    /// <summary>The pretext task; by default the contrastive one.</summary>
    public PretextTaskOptions Task { get; init; } = new ContrastiveOptions();

    /// <summary>The optimiser, its schedules and the checkpoints.</summary>
    public TrainingOptions Training { get; init; } = new();

    /// <summary>What is measured during pretraining.</summary>
    public MonitorOptions Monitors { get; init; } = new();

    /// <summary>Gives the initial weights, the batches and the views; 0 by default.</summary>
    public int Seed { get; init; }

    /// <summary>
    /// Our recipe for features that carry over to other amplifiers: the contrastive task within groups from one recording, views
    /// that imitate amplifiers, and a spectrum target. <see cref="TransformerPreset.Small"/> gives <c>configs/quick.yaml</c>, and
    /// a larger size the long run of <c>configs/recommended.yaml</c>, which needs a GPU.
    /// </summary>
    /// <param name="size">The transformer's size.</param>
    /// <param name="steps">Optimiser steps; by default 1,000 for the small size, and otherwise 200,000.</param>
    public static PretrainingOptions Recommended(TransformerPreset size = TransformerPreset.Small, int? steps = null)
    {
        var training = size == TransformerPreset.Small
            ? new TrainingOptions { Steps = 1000, BatchSize = 128, LearningRate = 0.002, WeightDecay = 0.5 }
            : new TrainingOptions { Steps = 200_000, BatchSize = 1024, WeightDecay = 0.05, CheckpointEvery = 2000, Tf32 = true };
        return new PretrainingOptions
        {
            Encoder = new TransformerOptions { Preset = size, Pooling = TokenPooling.Mean, FrameS = 2, HopS = 1 },
            Task = new ContrastiveOptions
            {
                Temperature = 0.5,
                MinMaskRate = 0.2,
                MaxMaskRate = 0.8,
                SpectrumWeight = 3,
                Augmentations = [new AmplitudeScale(), new NarrowLines(), new NoiseFloor(), new FilterEdges()],
            },
            Training = training with { Steps = steps ?? training.Steps, GroupSize = 32 },
        };
    }
}
