using System.ComponentModel.DataAnnotations;
using EegFoundation.Augmentations;
using EegFoundation.Encoders;

namespace EegFoundation.PretextTasks.RelativePositioning;

/// <summary>
/// Relative positioning (Banville et al. 2021): whether two windows of a recording lie close in time or far apart. The thesis
/// gives no limits; ours follow its remark that about five minutes is the useful scale.
/// </summary>
public sealed record RelativePositioningOptions : PretextTaskOptions, IValidatableObject
{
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

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        WindowS <= NearS && NearS <= FarS ? [] : [new ValidationResult("near_s must lie between window_s and far_s.")];

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new RelativePositioningTask(this, encoder);
}
