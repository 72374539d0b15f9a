using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.SmallCnns;

/// <summary>
/// The baseline CNN of the Beacon Biosignals thesis (section 5.2): three times convolution, max-pooling and ReLU, then a linear
/// layer.
/// </summary>
internal sealed class ThesisCnn : Encoder
{
    private readonly Sequential convolutions;
    private readonly Sequential output;

    public ThesisCnn(ThesisCnnOptions options, SignalShape input)
        : base(options, input)
    {
        static Sequential Block(int inputs, int outputs, int kernel, int pool) =>
            nn.Sequential(new SignalConvolution(inputs, outputs, kernel), nn.MaxPool2d([1, pool]), nn.ReLU());

        Width = options.Width;
        TokenWidth = 4 * options.Filters;
        RequireSamples(MinSamples);
        var filters = options.Filters;
        convolutions = nn.Sequential(
            Block(1, filters, 49, 8),
            Block(filters, 2 * filters, 15, 5),
            Block(2 * filters, TokenWidth, 7, 5));
        output = nn.Sequential(
            nn.Flatten(),
            new HashedDropout(options.Dropout),
            nn.Linear(input.Samples / MinSamples * TokenWidth, Width));
    }

    public override int Width { get; }

    public override int TokenWidth { get; }

    public override int MinSamples => 8 * 5 * 5;

    public override bool HasFixedLength => true;

    public override Tensor Tokens(Tensor windows) => convolutions.call(windows.unsqueeze(2)).squeeze(2).transpose(1, 2);

    public override Tensor Embed(Tensor windows) => output.call(Tokens(windows));
}
