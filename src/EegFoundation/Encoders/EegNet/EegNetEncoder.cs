using EegFoundation.Kernels;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.EegNet;

/// <summary>
/// EEGNet (Lawhern et al. 2018; Jäger 2023, section 3.2.2 and figure 3.3): a temporal, a depthwise spatial and a separable
/// convolution.
/// </summary>
internal sealed class EegNetEncoder : Encoder
{
    private readonly Sequential layers;

    public EegNetEncoder(EegNetOptions options, SignalShape input)
        : base(options, input)
    {
        RequireSamples(MinSamples);
        TokenWidth = options.Filters * options.SpatialFilters;
        Width = TokenWidth * (input.Samples / MinSamples);
        Sequential Finish(int pool) =>
            nn.Sequential(
                TemporalSpatialFilter.Norm(TokenWidth),
                nn.ELU(),
                nn.AvgPool2d([1, pool]),
                new HashedDropout(options.Dropout));
        layers = nn.Sequential(
            new TemporalSpatialFilter(Channels, options.Filters, options.SpatialFilters, options.Kernel) { Capped = true },
            Finish(4),
            new SignalConvolution(TokenWidth, TokenWidth, 16, groups: TokenWidth, bias: false),
            new SignalConvolution(TokenWidth, TokenWidth, 1, bias: false),
            Finish(8));
    }

    public override int Width { get; }

    public override int TokenWidth { get; }

    public override int MinSamples => 4 * 8;

    public override bool HasFixedLength => true;

    public override Tensor Tokens(Tensor windows) => layers.call(windows).squeeze(2).transpose(1, 2);

    public override Tensor Embed(Tensor windows) => Tokens(windows).flatten(1);

    public override nn.Module<Tensor, Tensor> CreateHead(int features, int classes) => new CappedHead(features, classes);

    private sealed class CappedHead : nn.Module<Tensor, Tensor>, IConstrained
    {
        private const double MaxNorm = 0.25;
        private readonly Linear layer;

        public CappedHead(int features, int classes)
            : base(nameof(CappedHead))
        {
            layer = nn.Linear(features, classes);
            RegisterComponents();
        }

        public override Tensor forward(Tensor input) => layer.call(input);

        public void Constrain() => layer.weight.div_((layer.weight.norm(1, keepdim: true) / MaxNorm).clamp_min(1));
    }
}
