using System.ComponentModel.DataAnnotations;
using EegFoundation.Encoders;
using EegFoundation.Encoders.Bendr;

namespace EegFoundation.PretextTasks.Maeeg;

/// <summary>
/// MAEEG (Chien et al. 2022): runs of convolutional features are replaced with noise, and the raw signal is rebuilt from the
/// transformer's output. It needs the <c>bendr</c> encoder. The paper gives no sizes for its two decoding layers; ours are a
/// transposed convolution over time and a mix into channels.
/// </summary>
public sealed record MaeegOptions : PretextTaskOptions
{
    /// <summary>The share of tokens that is masked; 0.75 by default, the paper's best.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double MaskRate { get; init; } = 0.75;

    /// <summary>The number of separate runs that they form; 1 by default, the paper's best.</summary>
    [Range(1, 1000)]
    public int MaskChunks { get; init; } = 1;

    /// <summary>
    /// The weight of a second term, which is ours: the squared error of each token's log amplitude in eight bands from 1 to
    /// 40 Hz. 0 by default.
    /// </summary>
    [Range(0, 1000d)]
    public double BandPowerWeight { get; init; }

    /// <inheritdoc/>
    protected override PretextTask Create(Encoder encoder) => new MaeegTask(this, Require<BendrEncoder>(encoder, "bendr"));
}
