using System.ComponentModel.DataAnnotations;
using EegFoundation.Runtime;

namespace EegFoundation.Encoders.SeqClr;

/// <summary>Which of SeqCLR's two encoders is built.</summary>
public enum SeqClrVariant
{
    /// <summary>Three parallel convolutions, then four residual blocks.</summary>
    Convolutional,

    /// <summary>GRUs at three rates, then two residual ones.</summary>
    Recurrent,
}

/// <summary>
/// The encoders of SeqCLR (Mohsenvand et al. 2020), which turn one channel into four sequences of the same length, with its
/// BiLSTM classifier as the head. The paper has no pooled vector; ours is the mean of the last hidden layer beside the outputs'
/// log deviations.
/// </summary>
[ConfigName("seqclr")]
public sealed record SeqClrEncoderOptions : EncoderOptions
{
    /// <summary>The variant; the convolutional one by default.</summary>
    public SeqClrVariant Variant { get; init; }

    /// <summary>Multiplies every hidden width, the head's too; 1 by default.</summary>
    [Range(0.02, 16)]
    public double Scale { get; init; } = 1;

    /// <summary>Residual blocks; by default 4 convolutional or 2 recurrent ones.</summary>
    [Range(0, 64)]
    public int? Blocks { get; init; }

    /// <summary>
    /// The blocks' kernel in samples; 64 by default. The first convolutions have twice that, that, and a quarter of it.
    /// </summary>
    [Range(4, 1024)]
    public int Kernel { get; init; } = 64;

    internal int Scaled(int width) => (int)Math.Ceiling(width * Scale);

    /// <inheritdoc/>
    protected override Encoder Create(SignalShape input) =>
        Variant == SeqClrVariant.Convolutional ? new ConvolutionalSeqClr(this, input) : new RecurrentSeqClr(this, input);
}
