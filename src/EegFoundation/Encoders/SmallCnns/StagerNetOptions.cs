using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Encoders.SmallCnns;

/// <summary>
/// The CNN of Banville et al. 2021: a linear mix of the channels, then on each mixed channel twice convolution (0.5 s), batch
/// norm, ReLU and max-pooling (0.125 s), then a linear layer. Padding and order follow the author's version in braindecode.
/// </summary>
[Runtime.ConfigName("stagernet")]
public sealed record StagerNetOptions : EncoderOptions
{
    /// <summary>Filters of each convolution; 16 by default.</summary>
    [Range(1, 1024)]
    public int Filters { get; init; } = 16;

    /// <summary>The embedding's length; 100 by default.</summary>
    [Range(1, 16384)]
    public int Width { get; init; } = 100;

    /// <summary>Dropout before the linear layer; 0.5 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Dropout { get; init; } = 0.5;

    /// <inheritdoc/>
    public override bool TakesOneChannel => false;

    /// <inheritdoc/>
    protected override Encoder Create(SignalShape input) => new StagerNet(this, input);
}
