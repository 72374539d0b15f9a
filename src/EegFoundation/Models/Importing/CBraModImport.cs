using EegFoundation.Encoders.CBraMod;
using EegFoundation.Encoders.Published;
using EegFoundation.Preprocessing;

namespace EegFoundation.Models.Importing;

/// <summary>braindecode keeps the authors' keys.</summary>
internal sealed class CBraModImport : PublishedModel
{
    public override string Name => "CBraMod";

    public override PreprocessingOptions Preprocessing =>
        Resampled with { HighPassHz = 0.3, LowPassHz = 75, NotchesHz = [60], Scaling = Scaling.HundredMicrovolts };

    public override int WindowSamples(PublishedEncoderOptions encoder) => 30 * RateHz;

    public override string? Ours(string key) => CBraModKeys.Ours(key);

    public override bool IsUnused(string key) => CBraModKeys.IsUnused(key);

    public override PublishedEncoderOptions Encoder(MatchedTensors tensors, Action<string> warn) =>
        new CBraModOptions
        {
            Layers = tensors.Layers,
            Filters = tensors.Size("embedding.stem.conv1.weight", 0),
            FeedForward = tensors.FeedForward,
        };

    public override IReadOnlyList<string> Corpora(MatchedTensors tensors, string path) => ["TUH EEG Corpus (TUEG)"];
}
