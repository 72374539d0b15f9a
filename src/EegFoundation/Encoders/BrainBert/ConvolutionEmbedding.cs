using EegFoundation.Encoders.EegNet;
using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.BrainBert;

/// <summary>EEGNet's first block, at the full rate or an eighth of it.</summary>
internal sealed class ConvolutionEmbedding : TokenEmbedding
{
    private const int Filters = 8,
        Depth = 2,
        Kernel = 64,
        Shrink = 8;
    private readonly Sequential block;
    private readonly BrainBertEmbedding kind;
    private readonly int channels;

    public ConvolutionEmbedding(BrainBertEncoderOptions options, int channels)
    {
        kind = options.Embedding;
        this.channels = channels;
        block = nn.Sequential(
            new TemporalSpatialFilter(
                channels,
                Filters,
                Depth,
                Kernel,
                kind == BrainBertEmbedding.StridedConvolution ? Shrink : 1),
            nn.AvgPool2d([1, kind == BrainBertEmbedding.PooledConvolution ? Shrink : 1]),
            nn.BatchNorm2d(Features),
            nn.ReLU(),
            new HashedDropout(options.ConvolutionDropout));
        RegisterComponents();
    }

    public override int Features => Filters * Depth;

    public override int MinSamples => kind == BrainBertEmbedding.Convolution ? 1 : Shrink;

    public override Tensor Picture(Tensor windows) => CutToMultiple(windows.unsqueeze(1), MinSamples);

    public override Tensor Tokens(Tensor picture) => block.call(picture.squeeze(1)).squeeze(2).transpose(1, 2);

    public override nn.Module<Tensor, Tensor> CreateDecoder(int width) =>
        nn.Sequential(
            nn.Linear(width, channels),
            new Reshaping(tokens => tokens.transpose(1, 2).unsqueeze(1)),
            kind == BrainBertEmbedding.StridedConvolution
                ? new Spread(channels)
                : new Reshaping(picture => picture.repeat_interleave(MinSamples, 3)));

    /// <summary>A decoder that draws each sample of a token, and so can hold a rhythm faster than the tokens.</summary>
    public nn.Module<Tensor, Tensor> CreateSampleDecoder(int width) =>
        nn.Sequential(
            nn.Linear(width, channels * MinSamples),
            new Reshaping(tokens => FromPatches(tokens, (1, channels, MinSamples), channels)));

    // A transposed convolution for each channel, whose kernels do not overlap.
    private sealed class Spread : nn.Module<Tensor, Tensor>
    {
        private readonly Parameter kernels;

        public Spread(int channels)
            : base(nameof(Spread))
        {
            kernels = nn.Parameter(ones(channels, 1, Shrink));
            RegisterComponents();
        }

        public override Tensor forward(Tensor input) => (input.unsqueeze(4) * kernels).flatten(3);
    }
}
