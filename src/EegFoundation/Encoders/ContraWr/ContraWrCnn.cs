using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.ContraWr;

/// <summary>
/// ContraWR's encoder (Yang et al. 2023, figure 2): each channel's STFT, a convolution, then three residual blocks.
/// </summary>
internal sealed class ContraWrCnn : Encoder
{
    private const int Frame = 256,
        Hop = 64,
        Filters = 32;
    private readonly double floor;
    private readonly Sequential trunk;

    public ContraWrCnn(ContraWrCnnOptions options, SignalShape input)
        : base(options, input)
    {
        // Three strides of 2, which round up, and two pools of 2, which round down.
        static int Shrink(int length) => (((((((length + 1) / 2) + 1) / 2) / 2) + 1) / 2) / 2;

        RequireSamples(MinSamples);
        floor = options.Floor;
        TokenWidth = Filters * Shrink((Frame / 2) + 1);
        Width = TokenWidth * Shrink(((input.Samples - Frame) / Hop) + 1);
        trunk = nn.Sequential(
            ConvolveAndNormalize(2 * Channels, 6, 1),
            new VectorElu(),
            new ResidualBlock(6, 8, pool: false, options.Dropout),
            new ResidualBlock(8, 16, pool: true, options.Dropout),
            new ResidualBlock(16, Filters, pool: true, options.Dropout));
    }

    public override int Width { get; }

    public override int TokenWidth { get; }

    // 21 frames are the fewest that leave one column.
    public override int MinSamples => Frame + (20 * Hop);

    public override bool HasFixedLength => true;

    public override Tensor Tokens(Tensor windows) => Features(windows).flatten(1, 2).transpose(1, 2);

    public override Tensor Embed(Tensor windows) => Features(windows).flatten(1);

    public override nn.Module<Tensor, Tensor> CreateHead(int features, int classes) =>
        nn.Sequential(nn.Linear(features, Filters), nn.ReLU(), nn.Linear(Filters, classes));

    // [batch, filters, frequency, time]
    private Tensor Features(Tensor windows)
    {
        using var scope = NewDisposeScope();
        return trunk.call(Spectra(windows)).MoveToOuterDisposeScope();
    }

    private Tensor Spectra(Tensor windows)
    {
        using var scope = NewDisposeScope();
        return LogSpectra.Of(fft.rfft(windows.unfold(2, Frame, Hop)), floor).MoveToOuterDisposeScope();
    }

    private static Sequential ConvolveAndNormalize(int inputs, int outputs, int stride) =>
        nn.Sequential(SignalConvolution.Square(inputs, outputs, stride), new NarrowBatchNorm(outputs));

    private sealed class ResidualBlock : nn.Module<Tensor, Tensor>
    {
        private readonly Sequential main;
        private readonly Sequential shortcut;
        private readonly Sequential after;

        public ResidualBlock(int inputs, int outputs, bool pool, double dropout)
            : base(nameof(ResidualBlock))
        {
            main = nn.Sequential(
                ConvolveAndNormalize(inputs, outputs, 2), new VectorElu(), ConvolveAndNormalize(outputs, outputs, 1));
            shortcut = ConvolveAndNormalize(inputs, outputs, 2);
            after = pool ? nn.Sequential(nn.MaxPool2d(2), new HashedDropout(dropout)) : nn.Sequential(new HashedDropout(dropout));
            RegisterComponents();
        }

        public override Tensor forward(Tensor input)
        {
            using var scope = NewDisposeScope();
            return after.call(main.call(input) + shortcut.call(input)).MoveToOuterDisposeScope();
        }
    }
}
