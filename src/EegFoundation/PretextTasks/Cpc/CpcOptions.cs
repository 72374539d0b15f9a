using System.ComponentModel.DataAnnotations;
using EegFoundation.Augmentations;
using EegFoundation.Encoders;

namespace EegFoundation.PretextTasks.Cpc;

/// <summary>
/// Contrastive predictive coding over windows, as Banville et al. 2021 apply it: a GRU reads some windows, and must pick out each
/// of the next ones. The negatives are windows of other samples in the batch.
/// </summary>
public sealed record CpcOptions : PretextTaskOptions
{
    /// <summary>Windows that the GRU reads; 10 by default.</summary>
    [Range(1, 1000)]
    public int ContextWindows { get; init; } = 10;

    /// <summary>Windows that it predicts; 16 by default.</summary>
    [Range(1, 1000)]
    public int PredictedWindows { get; init; } = 16;

    /// <summary>Negatives for each of those; 4 by default, and at most the rest of the batch.</summary>
    [Range(1, 4096)]
    public int Negatives { get; init; } = 4;

    /// <summary>The GRU's width; 100 by default.</summary>
    [Range(1, 8192)]
    public int ContextWidth { get; init; } = 100;

    /// <summary>Applied to each window; none by default.</summary>
    public IReadOnlyList<Augmentation> Augmentations { get; init; } = [];

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new CpcTask(this, encoder);
}
