using EegFoundation.Augmentations;
using EegFoundation.Preprocessing;
using EegFoundation.Runtime;
using TorchSharp;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Transformer;

/// <summary>
/// The encoder of the Beacon Biosignals thesis (sections 5.1.1 and 6.2), after BIOT (Yang, Westover and Sun 2023): STFT frames
/// through a transformer. Masked frames are removed before the first linear layer, all views share each matrix product, and
/// with CLS pooling the last layer is computed for CLS alone.
/// </summary>
internal class TransformerEncoder : Encoder
{
    // Not private, since TorchSharp does not register the private fields of a base class.
    private protected readonly StftTokenizer tokenizer;
    private protected readonly Linear embedding;
    private protected readonly Parameter? cls;
    private protected readonly ModuleList<TransformerLayer> layers;
    private protected readonly LayerNorm? norm;
    private readonly int featureLayer;

    public TransformerEncoder(TransformerOptions options, SignalShape input, bool taper = true, bool finalNorm = true)
        : base(options, input)
    {
        var shape = options.Shape;
        Width = shape.Width;
        featureLayer = options.FeatureLayer ?? shape.Layers;
        MinSamples = Math.Max(2, (int)Math.Round(options.FrameS * input.RateHz));
        var hop = Math.Max(1, (int)Math.Round(options.HopS * input.RateHz));
        tokenizer = new StftTokenizer(MinSamples, hop, options.LogSpectrum, taper);
        shape = shape with { Projection = (shape.Projection.Rows, Math.Max(0, MaskableTokens(input.Samples)) + 1) };
        embedding = nn.Linear(tokenizer.Bins, Width);
        cls = options.Pooling == TokenPooling.Cls ? nn.Parameter(randn(1, Width).mul_(0.02)) : null;
        layers = nn.ModuleList([.. Enumerable.Range(0, shape.Layers).Select(_ => new TransformerLayer(shape))]);
        norm = shape.Norm == NormPlacement.Pre && finalNorm ? nn.LayerNorm(Width) : null;
    }

    public sealed override int Width { get; }

    public sealed override int MinSamples { get; }

    public override int Depth => layers.Count;

    public override int LeadingTokens => cls is null ? 0 : 1;

    internal override int TokensAtATime => Channels;

    public sealed override int MaskableTokens(int samples) => Channels * tokenizer.Frames(samples);

    public override Tensor Tokens(Tensor windows)
    {
        using var scope = NewDisposeScope();
        var count = MaskableTokens((int)windows.shape[^1]);
        var frames = ComputeLayerTokens(windows, featureLayer).narrow(1, -count, count);
        return frames.unflatten(1, Channels, -1).mean([1]).MoveToOuterDisposeScope();
    }

    public override Tensor Embed(Tensor windows) => Pool([windows], null)[0];

    public override Tensor[] EmbedAll(IReadOnlyList<Tensor> views) => Pool(views, null);

    public override Tensor[] EmbedMasked(IReadOnlyList<Tensor> views, IReadOnlyList<TokenMask> masks, BatchRandom random) =>
        Pool(views, masks);

    protected override Tensor ComputeLayerTokens(Tensor windows, int layer)
    {
        var (tokens, sequences) = Pack([windows], null);
        return Normalize(Run(tokens, sequences, layer), layer).reshape(windows.shape[0], -1, Width);
    }

    protected override Tensor ComputeAttentionWeights(Tensor windows, int layer) =>
        layers[layer - 1].AttentionWeights(ComputeLayerTokens(windows, layer - 1));

    /// <summary>What is done to windows before they are cut into frames.</summary>
    protected virtual Tensor Scale(Tensor windows) => windows;

    /// <summary>What tells a frame its place: [channels, <paramref name="frames"/>, width].</summary>
    protected virtual Tensor PlaceCodes(int frames, Device device) =>
        PositionCode.Sinusoidal(frames, Width, device).expand(Channels, -1, -1);

    /// <summary>What is done to the frames' tokens before the first layer.</summary>
    protected virtual Tensor Regularize(Tensor tokens) => tokens;

    private Tensor[] Pool(IReadOnlyList<Tensor> views, IReadOnlyList<TokenMask>? masks)
    {
        using var scope = NewDisposeScope();
        var (tokens, sequences) = Pack(views, masks);
        var pooled = cls is null
            ? sequences.Mean(Normalize(Run(tokens, sequences, featureLayer), featureLayer))
            : Normalize(layers[featureLayer - 1].ForwardFirst(Run(tokens, sequences, featureLayer - 1), sequences), featureLayer);
        return [.. pooled.split([.. views.Select(view => view.shape[0])]).Select(part => part.MoveToOuterDisposeScope())];
    }

    // The visible frames of all views as [tokens, width], with their positions added and CLS before each sequence.
    private (Tensor Tokens, PackedSequences Sequences) Pack(IReadOnlyList<Tensor> views, IReadOnlyList<TokenMask>? masks)
    {
        CheckShapes(views);
        using var table = new IndexTable();
        var frames = new FrameLayout(views, masks, tokenizer, table);
        var device = views[0].device;
        IndexList? rowsWithCls = cls is null ? null : frames.RowsWithCls(table);
        var lengths = Array.ConvertAll(frames.Counts, count => count + LeadingTokens);
        var sequences = new SequenceLayout(lengths, table, oneGroup: device.type != DeviceType.CPU);
        var indices = table.Upload(device);

        var codes = PlaceCodes(frames.MostFrames, device).flatten(0, 1).index_select(0, frames.Places.In(indices));
        var signal = cat([.. views.Select(view => Scale(view).flatten())]);
        var tokens = Regularize(embedding.call(tokenizer.Tokenize(signal, frames.Starts.In(indices))) + codes);
        if (rowsWithCls is { } rows)
        {
            tokens = cat([cls!, tokens]).index_select(0, rows.In(indices));
        }

        return (tokens, new PackedSequences((sequences, indices)));
    }

    private void CheckShapes(IReadOnlyList<Tensor> views)
    {
        foreach (var view in views)
        {
            if (view.shape is not [_, var channels, var samples] || channels != Channels || samples < MinSamples)
            {
                throw new EegFoundationException(
                    $"The encoder '{GetName()}' takes [batch, {Channels}, at least {MinSamples} samples], not "
                        + $"[{string.Join(", ", view.shape)}].");
            }
        }
    }

    private Tensor Run(Tensor tokens, PackedSequences sequences, int depth) =>
        layers.Take(depth).Aggregate(tokens, (state, layer) => layer.Forward(state, sequences));

    // The final norm was trained on the last layer's output, and belongs to that alone.
    private Tensor Normalize(Tensor tokens, int layer) => norm is not null && layer == Depth ? norm.call(tokens) : tokens;
}
