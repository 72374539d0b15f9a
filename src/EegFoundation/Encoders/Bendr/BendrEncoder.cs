using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Bendr;

/// <summary>
/// BENDR's network (Kostas et al. 2021; Chien et al. 2022, section 3.2 and figure 1): six strided convolutions, then a
/// transformer. A task masks between <see cref="Convolve"/> and <see cref="Contextualize"/>.
/// </summary>
public sealed class BendrEncoder : Encoder
{
    /// <summary>Samples from one token to the next.</summary>
    public const int SamplesPerToken = 96;
    private static readonly int[] Strides = [3, 2, 2, 2, 2, 2];
    private readonly Sequential convolutions;
    private readonly ContextNetwork context;

    internal BendrEncoder(BendrEncoderOptions options, SignalShape input)
        : base(options, input)
    {
        Settings = options;
        nn.Module<Tensor, Tensor> Block(int stride, int index) =>
            nn.Sequential(
                new SignalConvolution(index == 0 ? Channels : options.Filters, options.Filters, 3, stride),
                nn.Dropout2d(options.ConvolutionDropout),
                Normalize(options.Filters / 2, options.Filters),
                nn.GELU());
        convolutions = nn.Sequential(Strides.Select(Block));
        context = new ContextNetwork(options);
    }

    /// <summary>The length of a token after <see cref="Convolve"/>.</summary>
    public int Filters => Settings.Filters;

    /// <summary>The length of a token after <see cref="Contextualize"/>.</summary>
    public int ContextWidth => Settings.Shape.Width;

    internal BendrEncoderOptions Settings { get; }

    internal ContextNetwork Context => context;

    /// <inheritdoc/>
    public override int Width => TokenWidth * Math.Max(1, Settings.PooledConvolutions) * (Settings.PoolSpread ? 2 : 1);

    /// <inheritdoc/>
    public override int TokenWidth => Settings.FeatureLayer == 0 ? Settings.Filters : Settings.Shape.Width;

    /// <inheritdoc/>
    public override int Depth => Settings.Layers;

    /// <inheritdoc/>
    public override int LeadingTokens => 1;

    /// <summary>The tokens of a window of this length.</summary>
    public static int TokenCount(long samples) => (int)((samples - 1) / SamplesPerToken) + 1;

    /// <summary>The convolutions: <c>[batch, channels, samples]</c> to <c>[batch, tokens, filters]</c>.</summary>
    public Tensor Convolve(Tensor windows) => convolutions.call(windows.unsqueeze(2)).squeeze(2).transpose(1, 2);

    /// <summary>
    /// The whole transformer, whatever the feature layer: <c>[batch, tokens, filters]</c>, masked or not, to
    /// <c>[batch, tokens, context width]</c>.
    /// </summary>
    public Tensor Contextualize(Tensor features) => context.Forward(features, Depth);

    /// <inheritdoc/>
    public override Tensor Tokens(Tensor windows) =>
        Settings.FeatureLayer == 0 ? Convolve(windows) : context.Forward(Convolve(windows), Settings.FeatureLayer);

    /// <inheritdoc/>
    public override Tensor Embed(Tensor windows)
    {
        if (Settings.PooledConvolutions == 0)
        {
            return Pool(Tokens(windows));
        }

        var features = windows.unsqueeze(2);
        var pooled = new List<Tensor>();
        for (var index = 0; index < Settings.PooledConvolutions; index++)
        {
            features = ((Sequential)convolutions[index]).call(features);
            pooled.Add(Pool(features.squeeze(2).transpose(1, 2)));
        }

        return cat(pooled, 1);
    }

    /// <inheritdoc/>
    protected override Tensor ComputeLayerTokens(Tensor windows, int layer) => context.AllTokens(Convolve(windows), layer);

    /// <inheritdoc/>
    protected override Tensor ComputeAttentionWeights(Tensor windows, int layer) =>
        context.AttentionWeights(Convolve(windows), layer);

    private static GroupNorm Normalize(int groups, int filters)
    {
        // TorchSharp leaves a group norm's parameters as whatever was in memory.
        var norm = nn.GroupNorm(groups, filters);
        nn.init.ones_(norm.weight);
        nn.init.zeros_(norm.bias);
        return norm;
    }

    // Over the time of [batch, time, features].
    private Tensor Pool(Tensor features)
    {
        var mean = features.mean([1]);
        return Settings.PoolSpread ? cat([mean, (features.var(1, unbiased: false) + 1e-4).log() / 2], 1) : mean;
    }
}
