using EegFoundation.Encoders.Transformer;
using EegFoundation.Kernels;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.BrainBert;

/// <summary>
/// BrainBERT (Wang et al. 2023) and its variants (Jäger 2023, sections 4.1 to 4.4, figures 4.1 to 4.8): an embedding, then a
/// transformer or none. A task masks between <see cref="Picture"/> and <see cref="Encode(Tensor)"/>.
/// </summary>
public sealed class BrainBertEncoder : Encoder
{
    private readonly TokenEmbedding embedding;
    private readonly Linear? widen;
    private readonly LayerNorm? norm;
    private readonly ModuleList<TransformerLayer> layers;
    private readonly double dropout;
    private readonly int parts;
    private readonly int featureLayer;

    internal BrainBertEncoder(BrainBertEncoderOptions options, SignalShape input)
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

    /// <summary>Whether <see cref="Picture"/> gives a spectrogram, and not the signal.</summary>
    public bool IsSpectrum => embedding.IsSpectrum;

    /// <summary>Whether its embedding is a convolution without patches, as <see cref="CreateSampleDecoder"/> needs.</summary>
    public bool HasSampleDecoder => embedding is ConvolutionEmbedding;

    /// <inheritdoc/>
    public override int Width => parts * TokenWidth;

    /// <inheritdoc/>
    public override int TokenWidth { get; }

    /// <inheritdoc/>
    public override int MinSamples => embedding.MinSamples;

    /// <inheritdoc/>
    public override int Depth => layers.Count;

    /// <inheritdoc/>
    public override Tensor Tokens(Tensor windows) => Encode(embedding.Picture(windows), featureLayer);

    /// <inheritdoc/>
    public override Tensor Embed(Tensor windows) =>
        parts == 1 ? base.Embed(windows) : Tokens(windows).MeansOverTime(parts).flatten(1);

    /// <summary>
    /// What is masked and rebuilt, made without learned weights: <c>[batch, planes, frequencies or channels, time]</c>, cut to a
    /// whole number of tokens.
    /// </summary>
    public Tensor Picture(Tensor windows) => embedding.Picture(windows);

    /// <summary>A picture, masked or not, through all layers: <c>[batch, tokens, width]</c>.</summary>
    public Tensor Encode(Tensor picture) => Encode(picture, Depth);

    /// <summary>A new network from <see cref="Encode(Tensor)"/>'s tokens back to the picture. The caller owns it.</summary>
    public nn.Module<Tensor, Tensor> CreateDecoder() => embedding.CreateDecoder(TokenWidth);

    /// <summary>The same as one linear layer that draws every sample of a token.</summary>
    /// <exception cref="EegFoundationException"><see cref="HasSampleDecoder"/> is false.</exception>
    public nn.Module<Tensor, Tensor> CreateSampleDecoder() =>
        embedding is ConvolutionEmbedding convolution
            ? convolution.CreateSampleDecoder(TokenWidth)
            : throw new EegFoundationException("A decoder of samples needs a convolutional embedding without patches.");

    /// <inheritdoc/>
    protected override Tensor ComputeLayerTokens(Tensor windows, int layer) => Encode(embedding.Picture(windows), layer);

    /// <inheritdoc/>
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
