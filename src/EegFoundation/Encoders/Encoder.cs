using EegFoundation.Augmentations;
using EegFoundation.Runtime;
using TorchSharp;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders;

/// <summary>
/// A network that turns windows, <c>[batch, channels, samples]</c>, into token features and one pooled vector. Modules,
/// parameters and tensors in a subclass's fields are registered for it. Results belong to the caller's dispose scope.
/// </summary>
/// <param name="options">The settings that it is built from.</param>
/// <param name="input">The windows that it is built for.</param>
public abstract class Encoder(EncoderOptions options, SignalShape input) : nn.Module(Registry.NameOf(options.GetType()))
{
    private const double MaskBlockS = 0.5;

    /// <summary>The settings that it was built from.</summary>
    public EncoderOptions Options { get; } = options;

    /// <summary>The windows that it was built for.</summary>
    public SignalShape Input { get; } = input;

    /// <summary>The channels that it takes at once.</summary>
    public int Channels => Options.TakesOneChannel ? 1 : Input.Montage!.Count;

    /// <summary>The length of the pooled vector.</summary>
    public abstract int Width { get; }

    /// <summary>The length of a token's features; by default that of the pooled vector.</summary>
    public virtual int TokenWidth => Width;

    /// <summary>The shortest window that it takes.</summary>
    public virtual int MinSamples => 1;

    /// <summary>Whether it takes only windows of the length that it was built for.</summary>
    public virtual bool HasFixedLength => false;

    /// <summary>How many layers offer their tokens or attention weights; by default none.</summary>
    public virtual int Depth => 0;

    /// <summary>How many tokens, such as CLS, stand before those of the signal inside its layers; by default none.</summary>
    public virtual int LeadingTokens => 0;

    /// <summary>The longest window that it takes.</summary>
    internal virtual int MaxSamples => int.MaxValue;

    /// <summary>How many of its own tokens one of <see cref="TokensOverTime"/> stands for: for BIOT, one a channel.</summary>
    internal virtual int TokensAtATime => 1;

    /// <summary>Whether <see cref="CreateHead"/> takes the tokens, not the pooled vector.</summary>
    internal virtual bool HeadTakesTokens => false;

    /// <summary>
    /// Features along time, evenly spaced over the window: <c>[batch, tokens, features]</c>. The published BIOT, CBraMod and
    /// LaBraM give those of each channel in turn.
    /// </summary>
    public abstract Tensor Tokens(Tensor windows);

    /// <summary><see cref="Tokens"/> in order of time alone: where each channel has its own, their mean.</summary>
    public virtual Tensor TokensOverTime(Tensor windows) => Tokens(windows);

    /// <summary>One vector a window, <c>[batch, width]</c>; by default the mean of the tokens.</summary>
    public virtual Tensor Embed(Tensor windows) => Tokens(windows).mean([1]);

    /// <summary>
    /// All tokens after a layer, <c>[batch, tokens, features]</c>: the leading ones, then the signal's in order of time. Layers
    /// count from 1, and 0 gives what enters the first. BIOT, CBraMod and LaBraM have each channel's in turn.
    /// </summary>
    public Tensor LayerTokens(Tensor windows, int layer)
    {
        CheckLayer(windows, layer, first: 0);
        using var scope = NewDisposeScope();
        return ComputeLayerTokens(windows, layer).MoveToOuterDisposeScope();
    }

    /// <summary>
    /// The weight that each token gives each token in a layer, counted from 1: <c>[batch, heads, attending, attended]</c>.
    /// The tokens are those of <see cref="LayerTokens"/>.
    /// </summary>
    public Tensor AttentionWeights(Tensor windows, int layer)
    {
        CheckLayer(windows, layer, first: 1);
        using var scope = NewDisposeScope();
        return ComputeAttentionWeights(windows, layer).MoveToOuterDisposeScope();
    }

    /// <summary>Embeds several batches, which may differ in length. By default those of one length go through together.</summary>
    public virtual Tensor[] EmbedAll(IReadOnlyList<Tensor> views)
    {
        var embeddings = new Tensor[views.Count];
        foreach (var group in views.Index().GroupBy(view => view.Item.shape[^1]))
        {
            var parts = Embed(cat([.. group.Select(view => view.Item)])).split([.. group.Select(view => view.Item.shape[0])]);
            foreach (var (view, part) in group.Zip(parts))
            {
                embeddings[view.Index] = part;
            }
        }

        return embeddings;
    }

    /// <summary>How many pieces of a window can be masked; by default its half seconds.</summary>
    public virtual int MaskableTokens(int samples) => (int)Math.Ceiling(samples / Math.Ceiling(MaskBlockS * Input.RateHz));

    /// <summary>
    /// Embeds several batches, each with its masked pieces hidden. By default they are replaced with standard normal noise.
    /// </summary>
    public virtual Tensor[] EmbedMasked(IReadOnlyList<Tensor> views, IReadOnlyList<TokenMask> masks, BatchRandom random) =>
        EmbedAll([.. views.Zip(masks, (view, mask) =>
            {
                var masked = mask.ToTensor(view.device).repeat_interleave((long)Math.Ceiling(MaskBlockS * Input.RateHz), 1);
                return where(masked.narrow(1, 0, view.shape[^1]).unsqueeze(1), random.Normal(view.shape[1..]), view);
            })]);

    /// <summary>The head that supervised training puts on it; by default a linear layer.</summary>
    public virtual nn.Module<Tensor, Tensor> CreateHead(int features, int classes) => nn.Linear(features, classes);

    /// <summary>A second encoder with the same weights, on the same device, such as a teacher. The caller disposes it.</summary>
    public Encoder Copy()
    {
        var copy = Options.Build(Input);
        copy.to(this.Device());
        TensorState.Copy(state_dict(), copy.state_dict(), GetName());
        return copy;
    }

    /// <summary>Gives <see cref="LayerTokens"/>, for a layer from 0 to <see cref="Depth"/>.</summary>
    protected virtual Tensor ComputeLayerTokens(Tensor windows, int layer) =>
        throw new EegFoundationException($"The encoder '{GetName()}' does not offer the tokens of its layers.");

    /// <summary>Gives <see cref="AttentionWeights"/>, for a layer from 1 to <see cref="Depth"/>.</summary>
    protected virtual Tensor ComputeAttentionWeights(Tensor windows, int layer) =>
        throw new EegFoundationException($"The encoder '{GetName()}' does not offer attention weights.");

    /// <summary>Its layers from input to output, for gradual unfreezing; by default in the order of their fields.</summary>
    internal virtual IEnumerable<nn.Module> Layers() => children().SelectMany(Unpack);

    private static IEnumerable<nn.Module> Unpack(nn.Module module) =>
        module is Sequential or System.Collections.IEnumerable ? module.children() : [module];

    /// <summary>Refuses, by name, a window that this encoder does not take. <paramref name="asker"/> says who wants it.</summary>
    internal void CheckLength(int samples, string asker)
    {
        if (!Takes(samples))
        {
            var takes = HasFixedLength ? $"exactly {Input.Samples}"
                : samples > MaxSamples ? $"at most {MaxSamples}"
                : $"at least {MinSamples}";
            throw new EegFoundationException(
                $"The encoder '{GetName()}' takes windows of {takes} samples, but {asker} has {samples}.");
        }
    }

    /// <summary>For constructors whose layers depend on the window's length.</summary>
    private protected void RequireSamples(int least)
    {
        if (Input.Samples < least)
        {
            throw new EegFoundationException(
                $"The encoder '{GetName()}' takes windows of at least {least} samples, but window_s gives {Input.Samples}.");
        }
    }

    internal bool Takes(int samples) =>
        HasFixedLength ? samples == Input.Samples : samples >= MinSamples && samples <= MaxSamples;

    internal void RegisterFields() => RegisterComponents();

    private void CheckLayer(Tensor windows, int layer, int first)
    {
        if (Depth == 0)
        {
            throw new EegFoundationException($"The encoder '{GetName()}' offers no tokens or attention of single layers.");
        }

        if (layer < first || layer > Depth)
        {
            throw new EegFoundationException($"The encoder '{GetName()}' has layers {first} to {Depth}, and no layer {layer}.");
        }

        CheckWindows(windows);
    }

    /// <summary>Refuses a batch of another shape than it takes.</summary>
    private protected void CheckWindows(Tensor windows)
    {
        if (windows.shape is not [> 0, var channels, var samples] || channels != Channels)
        {
            throw new EegFoundationException(
                $"The encoder '{GetName()}' takes [batch, {Channels}, samples], not [{string.Join(", ", windows.shape)}].");
        }

        CheckLength((int)samples, "the window");
    }
}
