using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.SmallCnns;

/// <summary>
/// The CNN of Banville et al. 2021: a linear mix of the channels, twice convolution, batch norm, ReLU and max-pooling, then a
/// linear layer.
/// </summary>
internal sealed class StagerNet : Encoder
{
    private readonly SignalConvolution? mix;
    private readonly Sequential convolutions;
    private readonly Sequential output;

    public StagerNet(StagerNetOptions options, SignalShape input)
        : base(options, input)
    {
        int Samples(double seconds) => (int)Math.Ceiling(seconds * input.RateHz);
        var kernel = Samples(0.5);
        var padding = Samples(0.25);
        var pool = Samples(0.125);
        var filters = options.Filters;
        int Shrink(int length) => (length + (2 * padding) - kernel + 1) / pool;
        Sequential Block(int inputs) =>
            nn.Sequential(
                new SignalConvolution(inputs, filters, kernel, padding: padding),
                nn.BatchNorm2d(filters),
                nn.ReLU(),
                nn.MaxPool2d([1, pool]));

        Width = options.Width;
        TokenWidth = Channels * filters;
        MinSamples = pool * pool;
        RequireSamples(MinSamples);
        mix = Channels > 1 ? new SignalConvolution(Channels, Channels, 1) : null;
        convolutions = nn.Sequential(Block(1), Block(filters));
        output = nn.Sequential(
            nn.Flatten(),
            new HashedDropout(options.Dropout),
            nn.Linear(Shrink(Shrink(input.Samples)) * TokenWidth, Width));
    }

    public override int Width { get; }

    public override int TokenWidth { get; }

    public override int MinSamples { get; }

    public override bool HasFixedLength => true;

    public override Tensor Tokens(Tensor windows)
    {
        var mixed = mix?.call(windows.unsqueeze(2)) ?? windows.unsqueeze(2);
        return convolutions.call(mixed.flatten(0, 1).unsqueeze(1)).reshape(windows.shape[0], TokenWidth, -1).transpose(1, 2);
    }

    public override Tensor Embed(Tensor windows) => output.call(Tokens(windows));
}
