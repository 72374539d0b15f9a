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
}
