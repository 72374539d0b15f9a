using static TorchSharp.torch;

namespace EegFoundation.Encoders.SeqClr;

/// <summary>
/// What SeqCLR's two encoders share (Mohsenvand et al. 2020, figure 4): one channel becomes four of the same length.
/// </summary>
internal abstract class SeqClrEncoder(SeqClrEncoderOptions options, SignalShape input, int hiddenWidth) : Encoder(options, input)
{
    protected const int Outputs = 4;

    public override int Width => hiddenWidth + Outputs;

    public override int TokenWidth => Outputs;

    internal override bool HeadTakesTokens => true;

    public override Tensor Tokens(Tensor windows) => Run(windows).Output;

    public override Tensor Embed(Tensor windows)
    {
        var (hidden, output) = Run(windows);
        return cat([hidden.mean([1]), (output.var(1, unbiased: false) + 1e-4).log() / 2], 1);
    }

    public override nn.Module<Tensor, Tensor> CreateHead(int features, int classes) =>
        new LstmProjector(features, options.Scaled(256), classes);

    /// <summary>The last hidden layer and the output, each [batch, samples, features].</summary>
    protected abstract (Tensor Hidden, Tensor Output) Run(Tensor windows);
}
