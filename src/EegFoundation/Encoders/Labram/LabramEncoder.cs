using EegFoundation.Encoders.Published;
using EegFoundation.Encoders.Transformer;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Labram;

/// <summary>
/// The neural transformer of Jiang, Zhao and Lu 2024, "Large Brain Model for Learning Generic Representations with Tremendous EEG
/// Data in BCI". The final norm comes after pooling, so the embedding is not the mean of <see cref="Tokens"/>.
/// </summary>
internal sealed class LabramEncoder : PatchEncoder
{
    public const double NormEpsilon = 1e-6;
    private readonly LabramEmbedding embedding;
    private readonly ModuleList<LabramLayer> layers;
    private readonly LayerNorm norm;

    public LabramEncoder(LabramOptions options, SignalShape input)
        : base(options, input, options.PatchSamples)
    {
        Settings = options;
        Rows = LabramChannels.Rows(GetName(), input.Montage!, options);
        embedding = new LabramEmbedding(options, Rows);
        layers = nn.ModuleList([.. Enumerable.Range(0, Depth).Select(_ => new LabramLayer(Shape, options.Dropout))]);
        norm = nn.LayerNorm(Width, NormEpsilon);
    }

    public LabramOptions Settings { get; }

    /// <summary>Each channel's row of the channel table.</summary>
    public long[] Rows { get; }

    public override int LeadingTokens => 1;

    internal override int MaxSamples => int.CreateSaturating((long)Settings.TimeRows * PatchSamples);

    public override Tensor Tokens(Tensor windows) => norm.call(WithoutClassToken(Encode(windows, FeatureLayer)));

    public override Tensor Embed(Tensor windows)
    {
        var tokens = Encode(windows, FeatureLayer);
        return norm.call(Settings.Pooling == TokenPooling.Cls ? tokens.select(1, 0) : WithoutClassToken(tokens).mean([1]));
    }

    protected override Tensor ComputeLayerTokens(Tensor windows, int layer) =>
        layer == Depth ? norm.call(Encode(windows, layer)) : Encode(windows, layer);

    protected override Tensor ComputeAttentionWeights(Tensor windows, int layer) =>
        layers[layer - 1].AttentionWeights(Encode(windows, layer - 1));

    private static Tensor WithoutClassToken(Tensor tokens) => tokens.narrow(1, 1, tokens.shape[1] - 1);

    private Tensor Encode(Tensor windows, int depth) =>
        layers.Take(depth).Aggregate(embedding.call(Patches(windows)), (tokens, layer) => layer.call(tokens));
}
