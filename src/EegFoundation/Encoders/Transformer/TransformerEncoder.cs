using EegFoundation.Augmentations;
using EegFoundation.Preprocessing;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>
/// STFT frames of one channel through a transformer. Masked frames are removed before the first linear layer, all views share
/// each matrix product, and with CLS pooling the last layer is computed for CLS alone.
/// </summary>
internal sealed class TransformerEncoder : Encoder
{
    private readonly StftTokenizer tokenizer;
    private readonly Linear embedding;
    private readonly Parameter? cls;
    private readonly ModuleList<TransformerLayer> layers;
    private readonly LayerNorm? norm;

    public TransformerEncoder(TransformerOptions options, SignalShape input)
        : base(options, input)
    {
        var shape = options.Shape;
        Width = shape.Width;
        MinSamples = Math.Max(2, (int)Math.Round(options.FrameS * input.RateHz));
        tokenizer = new StftTokenizer(MinSamples, Math.Max(1, (int)Math.Round(options.HopS * input.RateHz)), options.LogSpectrum);
        embedding = nn.Linear(tokenizer.Bins, Width);
        cls = options.Pooling == TokenPooling.Cls ? nn.Parameter(randn(1, Width).mul_(0.02)) : null;
        layers = nn.ModuleList([.. Enumerable.Range(0, shape.Layers).Select(_ => new TransformerLayer(shape))]);
        norm = shape.Norm == NormPlacement.Pre ? nn.LayerNorm(Width) : null;
    }

    public override int Width { get; }

    public override int MinSamples { get; }

    public override int MaskableTokens(int samples) => tokenizer.Frames(samples);

    public override Tensor Tokens(Tensor windows)
    {
        using var scope = NewDisposeScope();
        var (tokens, sequences) = Pack([windows], null);
        tokens = Normalize(layers.Aggregate(tokens, (state, layer) => layer.Forward(state, sequences)));
        var frames = tokenizer.Frames(windows.shape[^1]);
        return tokens.reshape(windows.shape[0], -1, Width).narrow(1, -frames, frames).MoveToOuterDisposeScope();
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
        var (starts, positions, order, lengths) = (new List<long>(), new List<long>(), new List<long>(), new List<int>());
        long firstSample = 0;
        foreach (var (index, view) in views.Index())
        {
            var (count, samples) = (view.shape[0], view.shape[^1]);
            var all = Enumerable.Range(0, tokenizer.Frames(samples)).ToArray();
            for (var window = 0; window < count; window++, firstSample += samples)
            {
                var kept = masks?[index].Kept[window] ?? all;
                lengths.Add(kept.Length + (cls is null ? 0 : 1));
                order.Add(0);
                foreach (var frame in kept)
                {
                    starts.Add(firstSample + tokenizer.Start(frame));
                    positions.Add(frame);
                    order.Add(starts.Count);
                }
            }
        }

        Tensor Index(List<long> rows) => tensor(rows.ToArray(), device: device);
        var spectra = tokenizer.Tokenize(cat([.. views.Select(view => view.flatten())]), Index(starts));
        var tokens =
            embedding.call(spectra)
            + PositionCode.Sinusoidal(positions.Max() + 1, Width, device).index_select(0, Index(positions));
        return (cls is null ? tokens : cat([cls, tokens]).index_select(0, Index(order)), new PackedSequences(lengths, device));
    }

    private Tensor Normalize(Tensor tokens) => norm?.call(tokens) ?? tokens;
}
