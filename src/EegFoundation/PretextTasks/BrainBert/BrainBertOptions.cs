using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders;
using EegFoundation.Encoders.BrainBert;
using EegFoundation.Runtime;

namespace EegFoundation.PretextTasks.BrainBert;

/// <summary>
/// BrainBERT's masked reconstruction (Wang et al. 2023), as Jäger 2023 applies it to spectrograms and to raw signals. It needs
/// the <c>brainbert</c> encoder. As in the authors' code, the content-aware term counts large values of either sign.
/// </summary>
[ConfigName("brainbert")]
public sealed record BrainBertOptions : PretextTaskOptions, IValidatableObject
{
    /// <summary>The chance that a masked interval starts at an index; 0.05 by default.</summary>
    [Range(0, 1d, MinimumIsExclusive = true)]
    public double StartProbability { get; init; } = 0.05;

    /// <summary>That chance for frequencies or channels; by default the same as in time.</summary>
    [Range(0, 1d)]
    public double? RowStartProbability { get; init; }

    /// <summary>The shortest interval in time, in frames or samples; 1 by default.</summary>
    [Range(1, 100_000)]
    public int MinTimeWidth { get; init; } = 1;

    /// <summary>The longest interval in time, in frames or samples; 5 by default.</summary>
    [Range(1, 100_000)]
    public int MaxTimeWidth { get; init; } = 5;

    /// <summary>The longest interval of frequencies or channels; 2 by default.</summary>
    [Range(1, 1000)]
    public int MaxRowWidth { get; init; } = 2;

    /// <summary>The weight of the content-aware term, which only spectrograms have; 2 by default.</summary>
    [Range(0, 1000d)]
    public double Alpha { get; init; } = 2;

    /// <summary>That term covers the masked values whose size is above this; 1 by default.</summary>
    [Range(0, 1000d)]
    public double Gamma { get; init; } = 1;

    /// <summary>
    /// Whether that term's sum is divided by the count of all large values, masked or not, as Jäger's is; by default by that of
    /// the masked ones.
    /// </summary>
    public bool CountAllLarge { get; init; }

    /// <summary>
    /// Whether one linear layer draws every sample of a token, which is ours; off by default. The paper's decoder for
    /// <c>pooled_convolution</c> repeats one value eight times. It needs a convolutional embedding without patches.
    /// </summary>
    public bool DecodeSamples { get; init; }

    IEnumerable<ValidationResult> IValidatableObject.Validate(ValidationContext validationContext)
    {
        if (MinTimeWidth > MaxTimeWidth)
        {
            yield return new($"min_time_width is {MinTimeWidth}, above max_time_width, which is {MaxTimeWidth}.");
        }
    }

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder)
    {
        var network = Require<BrainBertEncoder>(encoder, "brainbert");
        return DecodeSamples && !network.HasSampleDecoder
            ? throw new EegFoundationException(
                "task.decode_samples needs encoder.embedding to be convolution, pooled_convolution or strided_convolution.")
            : new BrainBertTask(this, network);
    }
}
