using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Encoders.ContraWr;

/// <summary>
/// The encoder of Yang et al. 2023: a residual CNN over the logarithms of the real and imaginary parts of each channel's STFT.
/// The sizes are those of the authors' code, since the paper gives them only in a figure.
/// </summary>
[Runtime.ConfigName("contrawr-cnn")]
public sealed record ContraWrCnnOptions : EncoderOptions
{
    /// <summary>Added before the logarithm; 0.01 by default, which for a signal in µV is the authors' 1e-8 V.</summary>
    [Range(0, 1e6, MinimumIsExclusive = true)]
    public double Floor { get; init; } = 0.01;

    /// <summary>Dropout after each residual block; 0.5 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Dropout { get; init; } = 0.5;

    /// <inheritdoc/>
    public override bool TakesOneChannel => false;

    /// <inheritdoc/>
    protected override Encoder Create(SignalShape input) => new ContraWrCnn(this, input);
}
