using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Evaluation.Baselines;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Evaluation.Frozen;

/// <summary>An encoder's features of windows, or their band power, on the CPU.</summary>
internal sealed record FrozenFeatures(Encoder Encoder, LabelOptions Labels, RunContext Context)
{
    private int WindowSamples => (int)Math.Round(Labels.WindowS * Encoder.Input.RateHz);

    /// <summary>
    /// Labels of single channels are short, so the encoder sees as many as fill its own window, and each gets its tokens.
    /// </summary>
    public static int SequenceLength(Encoder encoder, LabelOptions labels) =>
        labels.Kind == LabelKind.Channels
            ? Math.Max(1, (int)(encoder.Input.Samples / Math.Round(labels.WindowS * encoder.Input.RateHz)))
            : 1;

    public Tensor Embed(IReadOnlyList<Window> windows, FeatureKind kind, string? stage)
    {
        var (reader, features) = Embedder(kind);
        return reader.Compute(windows, features, stage);
    }

    public FeatureExtractor Embedder(FeatureKind kind)
    {
        var length = SequenceLength(Encoder, Labels);
        return new(Reader() with { SequenceLength = length }, signals =>
            kind switch
            {
                FeatureKind.Tokens => Encoder.TokensOfWhole(signals),
                FeatureKind.Channels => Encoder.EmbedChannels(signals),
                _ => length > 1 ? Encoder.EmbedParts(signals, length).flatten(0, 1) : Encoder.EmbedWhole(signals),
            });
    }

    // Channels are combined as the encoder combines them, so that the baseline knows as much about place.
    public FeatureExtractor BandPowers(FeatureKind kind) =>
        new(Reader() with { KeepsAmplitude = true }, signals =>
        {
            var power = BandPower.Features(signals, Encoder.Input.RateHz); // [batch, channels, bands]
            var pooled = Encoder.Input.Montage is null ? power.mean([1]) : power.flatten(1);
            return kind switch
            {
                FeatureKind.Channels => power,
                FeatureKind.Tokens => pooled.unsqueeze(1),
                _ => pooled,
            };
        });

    private WindowFeatures Reader() => new(WindowSamples, Encoder.Input.Montage, Encoder.Device(), Context);
}
