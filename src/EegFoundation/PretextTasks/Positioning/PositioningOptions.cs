using System.ComponentModel.DataAnnotations;
using EegFoundation.Augmentations;
using EegFoundation.Encoders;

namespace EegFoundation.PretextTasks.Positioning;

/// <summary>
/// A task of Banville et al. 2021 on how windows of a recording lie in time. The thesis gives no limits; ours follow its remark
/// that about five minutes is the useful scale.
/// </summary>
public abstract record PositioningOptions : PretextTaskOptions, IValidatableObject
{
    private protected PositioningOptions() { }

    /// <summary>Close windows start at most this far apart; 240 s by default.</summary>
    [Range(0, 1e7, MinimumIsExclusive = true)]
    public double NearS { get; init; } = 240;

    /// <summary>Far windows start more than this far apart; 900 s by default.</summary>
    [Range(0, 1e7, MinimumIsExclusive = true)]
    public double FarS { get; init; } = 900;

    /// <summary>Dropout before the linear layer; 0.5 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Dropout { get; init; } = 0.5;

    /// <summary>Applied to each window; none by default.</summary>
    public IReadOnlyList<Augmentation> Augmentations { get; init; } = [];

    /// <summary>The pairs of neighbouring windows in a sample.</summary>
    internal abstract int Pairs { get; }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        Pairs * WindowS <= NearS && NearS <= FarS
            ? []
            : [new ValidationResult($"near_s must lie between {(Pairs > 1 ? "twice " : "")}window_s and far_s.")];

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new PositioningTask(this, encoder);
}

/// <summary>Relative positioning: whether two windows lie close in time or far apart.</summary>
public sealed record RelativePositioningOptions : PositioningOptions
{
    internal override int Pairs => 1;
}

/// <summary>Temporal shuffling: whether the middle one of three windows lies between the other two, or far from them.</summary>
public sealed record TemporalShufflingOptions : PositioningOptions
{
    internal override int Pairs => 2;
}
