using EegFoundation.Encoders.Transformer;
using EegFoundation.Kernels;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Bendr;

/// <summary>
/// BENDR's transformer: positions from a convolution, a constant first token, and T-Fixup in place of layer norm.
/// </summary>
internal sealed class ContextNetwork : nn.Module
{
    private const int PositionKernel = 25,
        PositionGroups = 16;
    private const float StartToken = -5;
    private readonly BendrEncoderOptions options;
    private readonly Parameter positionDirection;
    private readonly Parameter positionGain;
    private readonly Parameter positionBias;
    private readonly Sequential widen;
    private readonly ModuleList<TransformerLayer> layers;

    public ContextNetwork(BendrEncoderOptions options)
        : base(nameof(ContextNetwork))
    {
        this.options = options;
        using var noGradient = no_grad();
        var filters = options.Filters;
        var shape = options.Shape;
        positionDirection = nn.Parameter(randn(filters, filters / PositionGroups, PositionKernel).mul_(2.0 / shape.Width));
        positionGain = nn.Parameter(TapNorms(positionDirection));
        positionBias = nn.Parameter(zeros(filters));
        widen = nn.Sequential(nn.LayerNorm(filters), new HashedDropout(options.Dropout), nn.Linear(filters, shape.Width));
        layers = nn.ModuleList([.. Enumerable.Range(0, shape.Layers).Select(_ => new TransformerLayer(shape))]);
        layers.Initialize(weight => nn.init.xavier_uniform_(weight, 0.67 * Math.Pow(shape.Layers, -0.25)));

        RegisterComponents();
    }

    /// <summary>
    /// [batch, tokens, filters] to [batch, tokens, width], through the first <paramref name="depth"/> layers.
    /// <paramref name="attention"/> receives each layer's weights, [batch, tokens, tokens], averaged over heads.
    /// </summary>
    public Tensor Forward(Tensor features, int depth, List<Tensor>? attention = null) =>
        AllTokens(features, depth, attention).narrow(1, 1, features.shape[1]);

    /// <summary>The weights of a layer, counted from 1: [batch, heads, 1 + tokens, 1 + tokens].</summary>
    public Tensor AttentionWeights(Tensor features, int layer) =>
        layers[layer - 1].AttentionWeights(AllTokens(features, layer - 1));

    /// <summary>As <see cref="Forward"/>, with the start token: [batch, 1 + tokens, width].</summary>
    public Tensor AllTokens(Tensor features, int depth, List<Tensor>? attention = null)
    {
        var (batch, count) = (features.shape[0], features.shape[1]);
        var kernel = positionDirection * (positionGain / TapNorms(positionDirection));
        var picture = features.transpose(1, 2).unsqueeze(2);
        var positions = SignalConvolution
            .Apply(picture, kernel.unsqueeze(2), positionBias, [1, 1], [0, PositionKernel / 2], PositionGroups)
            .squeeze(2);
        var tokens = widen.call(features + nn.functional.gelu(positions).transpose(1, 2));
        tokens = nn.functional.pad(tokens, [0, 0, 1, 0], value: StartToken).flatten(0, 1);
        var sequences = new PackedSequences([.. Enumerable.Repeat((int)count + 1, (int)batch)], features.device);
        foreach (var layer in layers.Take(depth))
        {
            attention?.Add(
                layer.AttentionWeights(tokens.unflatten(0, batch, -1)).mean([1]).narrow(1, 1, count).narrow(2, 1, count));

            // Drawn on the CPU, so that deciding needs no read-back.
            var skipped = training && options.LayerDrop > 0 && rand(1, device: CPU).item<float>() < options.LayerDrop;
            tokens = skipped ? tokens : layer.Forward(tokens, sequences);
        }

        return tokens.reshape(batch, count + 1, -1);
    }

    // Weight normalisation with one gain for each tap of the kernel.
    private static Tensor TapNorms(Tensor kernel) => kernel.square().sum([0L, 1]).sqrt();
}
