using System.ComponentModel.DataAnnotations;

namespace EegFoundation.Encoders.SmallCnns;

/// <summary>
/// The thesis's CNN for one channel: three times convolution, max-pooling and ReLU, then a linear layer. The thesis gives no
/// sizes but the embedding's; ours are kernels of 49, 15 and 7 samples and pools of 8, 5 and 5.
/// </summary>
public sealed record ThesisCnnOptions : EncoderOptions
{
    /// <summary>Filters of the first convolution, doubled in each next one; 16 by default.</summary>
    [Range(1, 1024)]
    public int Filters { get; init; } = 16;

    /// <summary>The embedding's length; 128 by default.</summary>
    [Range(1, 16384)]
    public int Width { get; init; } = 128;

    /// <summary>Dropout before the linear layer; 0 by default.</summary>
    [Range(0, 1d, MaximumIsExclusive = true)]
    public double Dropout { get; init; }

    /// <inheritdoc/>
    protected override Encoder Create(SignalShape input) => new ThesisCnn(this, input);
}
