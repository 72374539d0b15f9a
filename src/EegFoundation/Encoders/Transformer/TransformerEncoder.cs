using EegFoundation.Augmentations;
using EegFoundation.Encoders.Layers;
using EegFoundation.Preprocessing;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>
/// STFT frames of one channel, or of all in turn, through a transformer. Masked frames are removed before the first linear layer,
/// all views share each matrix product, and with CLS pooling the last layer is computed for CLS alone.
/// </summary>
internal sealed class TransformerEncoder : Encoder
{
    private const double OriginalDropout = 0.1,
        OriginalQuantile = 0.95;
    private readonly bool original;
    private readonly Parameter? channels;
    private readonly StftTokenizer tokenizer;
    private readonly Linear embedding;
    private readonly Parameter? cls;
    private readonly ModuleList<TransformerLayer> layers;
    private readonly LayerNorm? norm;

    public TransformerEncoder(TransformerOptions options, SignalShape input)
        : base(options, input)
    {
        var (shape, biot) = (options.Shape, options as BiotEncoderOptions);
        (Width, original, HasFixedLength) = (shape.Width, biot is { Original: true }, shape.Attention == AttentionKind.Linformer);
        MinSamples = Math.Max(2, (int)Math.Round(options.FrameS * input.RateHz));
        tokenizer = new StftTokenizer(
            MinSamples,
            Math.Max(1, (int)Math.Round(options.HopS * input.RateHz)),
            options.LogSpectrum,
            taper: !original);
        shape = shape with { Projection = (biot?.LinformerRows ?? 0, Math.Max(0, MaskableTokens(input.Samples)) + 1) };
        embedding = nn.Linear(tokenizer.Bins, Width);
        cls = options.Pooling == TokenPooling.Cls ? nn.Parameter(randn(1, Width).mul_(0.02)) : null;
        layers = nn.ModuleList([.. Enumerable.Range(0, shape.Layers).Select(_ => new TransformerLayer(shape))]);
        norm = shape.Norm == NormPlacement.Pre && !original ? nn.LayerNorm(Width) : null;
        channels = biot is { ChannelEmbedding: true } ? nn.Parameter(randn(Channels, Width)) : null;
    }

    public override int Width { get; }

    public override int MinSamples { get; }

    public override bool HasFixedLength { get; }

    internal override int TokensAtATime => Channels;

    public override int MaskableTokens(int samples) => Channels * tokenizer.Frames(samples);

    public override Tensor Tokens(Tensor windows)
    {
        using var scope = NewDisposeScope();
        var (tokens, sequences) = Pack([windows], null);
        tokens = Normalize(layers.Aggregate(tokens, (state, layer) => layer.Forward(state, sequences)));
        var count = MaskableTokens((int)windows.shape[^1]);
        return tokens
            .reshape(windows.shape[0], -1, Width)
            .narrow(1, -count, count)
            .unflatten(1, Channels, -1)
            .mean([1])
            .MoveToOuterDisposeScope();
    }

    public override Tensor Embed(Tensor windows) => Pool([windows], null)[0];

    public override Tensor[] EmbedAll(IReadOnlyList<Tensor> views) => Pool(views, null);

    public override Tensor[] EmbedMasked(IReadOnlyList<Tensor> views, IReadOnlyList<TokenMask> masks, BatchRandom random) =>
        Pool(views, masks);

    private Tensor[] Pool(IReadOnlyList<Tensor> views, IReadOnlyList<TokenMask>? masks)
    {
        using var scope = NewDisposeScope();
        var (tokens, sequences) = Pack(views, masks);
        tokens = layers.SkipLast(1).Aggregate(tokens, (state, layer) => layer.Forward(state, sequences));
        var pooled = cls is null
            ? sequences.Mean(Normalize(layers[^1].Forward(tokens, sequences)))
            : Normalize(layers[^1].ForwardFirst(tokens, sequences));
        return [.. pooled.split([.. views.Select(view => view.shape[0])]).Select(part => part.MoveToOuterDisposeScope())];
    }

    // The visible frames of all views as [tokens, width], with their positions added and CLS before each sequence.
    private (Tensor Tokens, PackedSequences Sequences) Pack(IReadOnlyList<Tensor> views, IReadOnlyList<TokenMask>? masks)
    {
        var device = views[0].device;
        var (starts, places, order, lengths) = (new List<long>(), new List<long>(), new List<long>(), new List<int>());
        var most = tokenizer.Frames(views.Max(view => view.shape[^1]));
        long firstSample = 0;
        foreach (var (index, view) in views.Index())
        {
            if (view.shape is not [var count, var given, var samples] || given != Channels || samples < MinSamples)
            {
                throw new EegFoundationException(
                    $"The encoder '{GetName()}' takes [batch, {Channels}, at least {MinSamples} samples], not "
                        + $"[{string.Join(", ", view.shape)}]."
                );
            }

            var all = Enumerable.Range(0, MaskableTokens((int)samples)).ToArray();
            for (var window = 0; window < count; window++, firstSample += Channels * samples)
            {
                var kept = masks?[index].Kept[window] ?? all;
                lengths.Add(kept.Length + (cls is null ? 0 : 1));
                order.Add(0);
                foreach (var token in kept)
                {
                    var (channel, frame) = Math.DivRem(token, tokenizer.Frames(samples));
                    starts.Add(firstSample + (channel * samples) + tokenizer.Start(frame));
                    places.Add((channels is null ? 0 : channel * most) + frame);
                    order.Add(starts.Count);
                }
            }
        }

        Tensor Index(List<long> rows) => tensor(rows.ToArray(), device: device);
        var codes = PositionCode.Sinusoidal(most, Width, device);
        codes = channels is null ? codes : (channels.unsqueeze(1) + codes).flatten(0, 1);
        var spectra = tokenizer.Tokenize(cat([.. views.Select(view => Scale(view).flatten())]), Index(starts));
        var tokens = embedding.call(spectra) + codes.index_select(0, Index(places));
        tokens = original ? HashedDropout.Apply(tokens, training ? OriginalDropout : 0) : tokens;
        return (cls is null ? tokens : cat([cls, tokens]).index_select(0, Index(order)), new PackedSequences(lengths, device));
    }

    private Tensor Normalize(Tensor tokens) => norm?.call(tokens) ?? tokens;

    // By top-k, since torch's quantile refuses large batches.
    private Tensor Scale(Tensor windows)
    {
        if (!original)
        {
            return windows;
        }

        var fromTop = (1 - OriginalQuantile) * (windows.shape[2] - 1);
        var largest = windows.abs().topk((int)fromTop + 2, 2).values;
        return windows / ((largest.narrow(2, -2, 1) * (1 - (fromTop % 1))) + (largest.narrow(2, -1, 1) * (fromTop % 1)) + 1e-8);
    }
}
