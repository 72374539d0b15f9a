using EegFoundation.Encoders.Published;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.CBraMod;

/// <summary>
/// Wang et al. 2025, "CBraMod: A Criss-Cross Brain Foundation Model for EEG Decoding". There is no class token and no final norm;
/// the embedding is the mean of the tokens.
/// </summary>
internal sealed class CBraModEncoder : PatchEncoder
{
    private readonly CBraModEmbedding embedding;
    private readonly ModuleList<CrissCrossLayer> layers;

    public CBraModEncoder(CBraModOptions options, SignalShape input)
        : base(options, input, options.PatchSamples)
    {
        embedding = new CBraModEmbedding(options);
        layers = nn.ModuleList([.. Enumerable.Range(0, Depth).Select(_ => new CrissCrossLayer(Shape, options.Dropout))]);
    }

    public override Tensor Tokens(Tensor windows) => ComputeLayerTokens(windows, FeatureLayer);

    protected override Tensor ComputeLayerTokens(Tensor windows, int layer) => Encode(windows, layer).flatten(1, 2);

    protected override Tensor ComputeAttentionWeights(Tensor windows, int layer) =>
        layers[layer - 1].AttentionWeights(Encode(windows, layer - 1));

    // To [batch, channels, patches, width].
    private Tensor Encode(Tensor windows, int depth) =>
        layers.Take(depth).Aggregate(embedding.call(Patches(windows)), (grid, layer) => layer.call(grid));
}
