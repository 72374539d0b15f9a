using EegFoundation.Encoders;
using static TorchSharp.torch;

namespace CustomPretextTask;

/// <summary>
/// A small encoder of the user's own, named <c>perceptron</c> in configs: one layer over each second's spectrum.
/// </summary>
internal sealed record PerceptronOptions : EncoderOptions
{
    public int Width { get; init; } = 64;

    protected override Encoder Create(SignalShape input) => new Perceptron(this, input);
}

internal sealed class Perceptron(PerceptronOptions options, SignalShape input) : Encoder(options, input)
{
    private readonly nn.Module<Tensor, Tensor> layer = nn.Sequential(
        nn.Linear(((int)input.RateHz / 2) + 1, options.Width),
        nn.GELU());

    public override int Width => options.Width;

    public override int MinSamples => (int)Input.RateHz;

    // [batch, 1, samples] to [batch, seconds, width]
    public override Tensor Tokens(Tensor windows) =>
        layer.call(fft.rfft(windows.squeeze(1).unfold(1, MinSamples, MinSamples)).abs().log1p());
}
