using EegFoundation.Encoders.Transformer;
using EegFoundation.Kernels;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.BrainBert;

/// <summary>
/// BrainBERT (Wang et al. 2023) and its variants (Jäger 2023, sections 4.1 to 4.4, figures 4.1 to 4.8): an embedding, then a
/// transformer or none.
/// </summary>
internal sealed class BrainBertEncoder : Encoder
{
    private readonly TokenEmbedding embedding;
    private readonly Linear? widen;
    private readonly LayerNorm? norm;
    private readonly ModuleList<TransformerLayer> layers;
    private readonly double dropout;
    private readonly int parts;
    private readonly int featureLayer;

    public BrainBertEncoder(BrainBertEncoderOptions options, SignalShape input)
        : base(options, input)
    {
        embedding = options.Embedding switch
        {
            BrainBertEmbedding.Stft => new PatchEmbedding(
                new Spectrogram(options, input.RateHz, dense: false),
                (1, Spectrogram.Bins, 1)),
            BrainBertEmbedding.StftPatches => new PatchEmbedding(
                new Spectrogram(options, input.RateHz, dense: true),
                (Channels, Spectrogram.Bins / 2, 12)),
            BrainBertEmbedding.Linear => new PatchEmbedding(null, (1, Channels, 1)),
            BrainBertEmbedding.ConvolutionPatches => new FilteredPatchEmbedding(Channels),
            _ => new ConvolutionEmbedding(options, Channels),
        };
        TokenWidth = options.Layers > 0 ? options.Width : embedding.Features;
        dropout = options.Dropout;
        parts = options.PooledParts;
        featureLayer = options.FeatureLayer ?? options.Layers;
        widen = options.Layers > 0 ? nn.Linear(embedding.Features, TokenWidth) : null;

        // The published sizes show no norm after patches.
        norm = options
            is { Layers: > 0, Embedding: not (BrainBertEmbedding.StftPatches or BrainBertEmbedding.ConvolutionPatches) }
            ? nn.LayerNorm(TokenWidth)
            : null;
        layers = nn.ModuleList([.. Enumerable.Range(0, options.Layers).Select(_ => new TransformerLayer(options.Shape))]);
    }

    public TokenEmbedding Embedding => embedding;

    public override int Width => parts * TokenWidth;

    public override int TokenWidth { get; }

    public override int MinSamples => embedding.MinSamples;

    public override int Depth => layers.Count;

    public override Tensor Tokens(Tensor windows) => Encode(embedding.Picture(windows), featureLayer);

    public override Tensor Embed(Tensor windows) =>
        parts == 1 ? base.Embed(windows) : Tokens(windows).MeansOverTime(parts).flatten(1);

    /// <summary>From the embedding's picture, masked or not, to [batch, tokens, width].</summary>
    public Tensor Encode(Tensor picture) => Encode(picture, Depth);

    protected override Tensor ComputeLayerTokens(Tensor windows, int layer) => Encode(embedding.Picture(windows), layer);

    protected override Tensor ComputeAttentionWeights(Tensor windows, int layer) =>
        layers[layer - 1].AttentionWeights(ComputeLayerTokens(windows, layer - 1));

    private Tensor Encode(Tensor picture, int depth)
    {
        var tokens = embedding.Tokens(picture);
        if (widen is null)
        {
            return tokens;
        }

        var (batch, count) = (tokens.shape[0], tokens.shape[1]);
        tokens = widen.call(tokens) + PositionCode.Sinusoidal(count, TokenWidth, tokens.device);
        tokens = HashedDropout.Apply(norm?.call(tokens) ?? tokens, training ? dropout : 0).flatten(0, 1);
        var sequences = new PackedSequences([.. Enumerable.Repeat((int)count, (int)batch)], tokens.device);
        return layers.Take(depth).Aggregate(tokens, (state, layer) => layer.Forward(state, sequences)).unflatten(0, batch, count);
    }
}
