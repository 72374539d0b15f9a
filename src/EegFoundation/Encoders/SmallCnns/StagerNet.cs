using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.SmallCnns;

internal sealed class StagerNet : Encoder
{
    private readonly SignalConvolution? mix;
    private readonly Sequential convolutions;
    private readonly Sequential output;

    public StagerNet(StagerNetOptions options, SignalShape input)
        : base(options, input)
    {
        int Samples(double seconds) => (int)Math.Ceiling(seconds * input.RateHz);
        var (kernel, padding, pool, filters) = (Samples(0.5), Samples(0.25), Samples(0.125), options.Filters);
        int Shrink(int length) => (length + (2 * padding) - kernel + 1) / pool;
        Sequential Block(int inputs) =>
            nn.Sequential(
                new SignalConvolution(inputs, filters, kernel, padding: padding),
                nn.BatchNorm2d(filters),
                nn.ReLU(),
                nn.MaxPool2d([1, pool]));

        (Width, TokenWidth, MinSamples) = (options.Width, Channels * filters, pool * pool);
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
