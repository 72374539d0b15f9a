using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Encoders.USleep;

/// <summary>Which U-Sleep is built.</summary>
public enum USleepVariant
{
    /// <summary>
    /// The thesis's encoder of 5.1M parameters, for one channel. The thesis gives only its size and levels; the widths and the
    /// embedding, the time-means of all decoder outputs side by side, are ours.
    /// </summary>
    Thesis,

    /// <summary>The stager of 3.1M parameters, for a montage, with its own per-epoch head.</summary>
    Original,
}

/// <summary>U-Sleep (Perslev et al. 2021): a convolutional U-Net over the raw signal.</summary>
[Runtime.ConfigName("usleep")]
public sealed record USleepOptions : EncoderOptions
{
    /// <summary>The variant; the thesis's by default. The three keys below override its values.</summary>
    public USleepVariant Variant { get; init; } = USleepVariant.Thesis;

    /// <summary>Levels, each half as long as the one above: 10 in the thesis's variant, 12 in the original.</summary>
    [Range(1, 16)]
    public int? Levels { get; init; }

    /// <summary>The top level's filters before <see cref="Complexity"/>: 10, or 5. They grow by √2 a level.</summary>
    [Range(3, 256)]
    public int? Filters { get; init; }

    /// <summary>Every width is multiplied by the root of this: 2, or 1.67.</summary>
    [Range(0.25, 64)]
    public double? Complexity { get; init; }

    /// <summary>The kernel's length in samples; 9 by default.</summary>
    [Range(1, 255)]
    public int Kernel { get; init; } = 9;

    /// <summary>Dropout at the bottom of the U; 0 by default, as published.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Dropout { get; init; }

    /// <inheritdoc/>
    public override bool TakesOneChannel => Variant == USleepVariant.Thesis;

    /// <summary>The width of each level, and last that of the bottom.</summary>
    internal int[] Widths()
    {
        var (levels, filters, complexity) = Variant == USleepVariant.Thesis ? (10, 10, 2) : (12, 5, 1.67);
        var widths = new int[(Levels ?? levels) + 1];
        filters = Filters ?? filters;
        for (var level = 0; level < widths.Length; level++, filters = (int)(filters * Math.Sqrt(2)))
        {
            widths[level] = (int)(filters * Math.Sqrt(Complexity ?? complexity));
        }

        return widths;
    }

    /// <inheritdoc/>
    protected override Encoder Create(SignalShape input) => new USleepEncoder(this, input);
}
