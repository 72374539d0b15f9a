using System.ComponentModel.DataAnnotations;
using EegFoundation.Augmentations;
using EegFoundation.Encoders;

namespace EegFoundation.PretextTasks.Dino;

/// <summary>How the teacher's outputs are kept from settling on one prototype.</summary>
public enum DinoCentering
{
    /// <summary>Three rounds of Sinkhorn-Knopp over the whole batch, as in the thesis and DINOv2.</summary>
    Sinkhorn,

    /// <summary>
    /// A running mean is subtracted, as in the first DINO. Samples are then independent, so micro-batches need one pass.
    /// </summary>
    Mean,
}

/// <summary>
/// DINO (Caron et al. 2021) as the thesis applies it to EEG: a student that sees short and long crops learns to match an EMA
/// teacher that sees the long ones. The thesis leaves the head, the temperatures and the freezing open; those follow DINOv2, with
/// fewer prototypes. Its weight-decay schedule is <c>training.final_weight_decay</c>.
/// </summary>
public record DinoOptions : PretextTaskOptions, IValidatableObject
{
    /// <summary>Long crops of a window, seen by both networks; 2 by default.</summary>
    [Range(2, 16)]
    public int GlobalCrops { get; init; } = 2;

    /// <summary>Short crops, seen by the student alone; 8 by default.</summary>
    [Range(0, 64)]
    public int LocalCrops { get; init; } = 8;

    /// <summary>The lengths that a long crop is drawn from, one for the whole batch; 10, 15 and 20 s by default.</summary>
    [Range(0.01, 86400)]
    public IReadOnlyList<double> GlobalLengthsS { get; init; } = [10, 15, 20];

    /// <summary>The lengths of short crops; 1, 2, 3 and 5 s by default.</summary>
    [Range(0.01, 86400)]
    public IReadOnlyList<double> LocalLengthsS { get; init; } = [1, 2, 3, 5];

    /// <summary>Each of the student's crops is masked at a rate up to this; 0 by default.</summary>
    [Range(0, 1d)]
    public double MaxMaskRate { get; init; }

    /// <summary>Applied to each crop; none by default.</summary>
    public IReadOnlyList<Augmentation> Augmentations { get; init; } = [];

    /// <summary>The width of the head's two hidden layers; 2048 by default.</summary>
    [Range(1, 65536)]
    public int HiddenWidth { get; init; } = 2048;

    /// <summary>The width of the head's unit vectors; 256 by default.</summary>
    [Range(1, 65536)]
    public int BottleneckWidth { get; init; } = 256;

    /// <summary>Prototypes; 4096 by default.</summary>
    [Range(2, 1 << 20)]
    public int Prototypes { get; init; } = 4096;

    /// <summary>The share of the steps for which the prototypes stay as they are; 0.01 by default.</summary>
    [Range(0, 1d)]
    public double FrozenPrototypesShare { get; init; } = 0.01;

    /// <summary>The student's temperature; 0.1 by default.</summary>
    [Range(0.001, 100)]
    public double StudentTemperature { get; init; } = 0.1;

    /// <summary>The teacher's temperature at the start; 0.04 by default.</summary>
    [Range(0.001, 100)]
    public double TeacherTemperature { get; init; } = 0.04;

    /// <summary>The teacher's temperature after its warm-up; 0.07 by default.</summary>
    [Range(0.001, 100)]
    public double FinalTeacherTemperature { get; init; } = 0.07;

    /// <summary>The share of the steps over which the teacher's temperature rises; 0.3 by default.</summary>
    [Range(0, 1d)]
    public double TemperatureWarmupShare { get; init; } = 0.3;

    /// <summary>
    /// The teacher's momentum, which rises to 1 along a cosine; the thesis's 0.9995 by default. Short runs need about 0.99.
    /// </summary>
    [Range(0, 1d)]
    public double Momentum { get; init; } = 0.9995;

    /// <summary>How the teacher is centred; by Sinkhorn-Knopp by default.</summary>
    public DinoCentering Centering { get; init; } = DinoCentering.Sinkhorn;

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext) =>
        new[] { (Key: "global_lengths_s", Lengths: GlobalLengthsS), (Key: "local_lengths_s", Lengths: LocalLengthsS) }
            .Where(crops => crops.Lengths.Count == 0 || crops.Lengths.Max() > WindowS)
            .Select(crops => new ValidationResult($"{crops.Key} needs one or more lengths, none above window_s."));

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new DinoTask(this, encoder);
}
