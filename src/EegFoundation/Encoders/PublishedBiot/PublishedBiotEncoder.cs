using EegFoundation.Augmentations;
using EegFoundation.Encoders.Published;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.PublishedBiot;

/// <summary>
/// Yang, Westover and Sun 2023, "BIOT: Biosignal Transformer for Cross-data Learning in the Wild". There is no class token and
/// no final norm; the embedding is the mean of the tokens.
/// </summary>
internal sealed class PublishedBiotEncoder : PublishedEncoder
{
    private readonly BiotEmbedding embedding;
    private readonly ModuleList<LinearAttentionLayer> layers;

    public PublishedBiotEncoder(PublishedBiotOptions options, SignalShape input)
        : base(options, input)
    {
        Settings = options;
        Rows = ChannelLookup.Places(GetName(), input.Montage!, options.Table);
        embedding = new BiotEmbedding(options, Rows);
        layers = nn.ModuleList([.. Enumerable.Range(0, Depth).Select(_ => new LinearAttentionLayer(Shape, options.Dropout))]);
    }

    public PublishedBiotOptions Settings { get; }

    /// <summary>Each channel's row of the channel table.</summary>
    public long[] Rows { get; }

    public override int MinSamples => Settings.FrameSamples;

    internal override int MaxSamples =>
        int.CreateSaturating(Settings.FrameSamples + ((Settings.TimeRows - 1L) * Settings.HopSamples));

    internal override int Steps(int samples) => ((samples - Settings.FrameSamples) / Settings.HopSamples) + 1;

    public override Tensor Tokens(Tensor windows) => Encode(windows, FeatureLayer, null);

    // The authors remove masked tokens. Keeping them out of the attention and of the mean gives the same.
    public override Tensor[] EmbedMasked(IReadOnlyList<Tensor> views, IReadOnlyList<TokenMask> masks, BatchRandom random) =>
        [
            .. views.Zip(masks, (view, mask) =>
            {
                var visible = mask.ToTensor(view.device).logical_not();
                var tokens = Encode(view, FeatureLayer, visible);
                return (tokens * visible.unsqueeze(2)).sum(dim: 1) / visible.sum(1, keepdim: true);
            }),
        ];

    protected override Tensor ComputeLayerTokens(Tensor windows, int layer) => Encode(windows, layer, null);

    protected override Tensor ComputeAttentionWeights(Tensor windows, int layer) =>
        layers[layer - 1].AttentionWeights(Encode(windows, layer - 1, null));

    private Tensor Encode(Tensor windows, int depth, Tensor? visible)
    {
        CheckWindows(windows);
        return layers.Take(depth).Aggregate(embedding.call(windows), (tokens, layer) => layer.Forward(tokens, visible));
    }
}
