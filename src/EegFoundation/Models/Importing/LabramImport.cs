using EegFoundation.Encoders.Labram;
using EegFoundation.Encoders.Published;
using EegFoundation.Preprocessing;

namespace EegFoundation.Models.Importing;

internal sealed class LabramImport : PublishedModel
{
    private static readonly (string Braindecode, string Authors)[] Renamed =
    [
        ("position_embedding", "pos_embed"),
        ("temporal_embedding", "time_embed"),
        ("patch_embed.temporal_conv.", "patch_embed."),
        (".mlp.0.", ".mlp.fc1."),
        (".mlp.2.", ".mlp.fc2."),
    ];

    public override string Name => "LaBraM";

    public override PreprocessingOptions Preprocessing =>
        Resampled with { HighPassHz = 0.1, LowPassHz = 75, NotchesHz = [50], Scaling = Scaling.HundredMicrovolts };

    public override int WindowSamples(PublishedEncoderOptions encoder) =>
        Math.Min(10, ((LabramOptions)encoder).TimeRows) * RateHz;

    public override string? Ours(string key) => LabramKeys.Ours(Authors(key));

    public override IReadOnlyList<string> LoneKeys => ["cls_token", "pos_embed", "time_embed"];

    public override bool IsUnused(string key) => LabramKeys.IsUnused(Authors(key));

    public override bool MayLack(string name) => LabramKeys.MayStayAsBuilt(name);

    public override PublishedEncoderOptions Encoder(MatchedTensors tensors, Action<string> warn)
    {
        var channelRows = tensors.Size("embedding.channels", 1) - 1; // the first is the class token's
        if (channelRows != LabramChannels.AuthorsTable.Count)
        {
            warn(
                $"its table has {channelRows} channels, and the authors' has {LabramChannels.AuthorsTable.Count}; "
                    + "the rows are taken to be in their order.");
        }

        return new LabramOptions
        {
            Layers = tensors.Layers,
            Filters = tensors.Size("embedding.stem.conv1.weight", 0),
            Heads = tensors.Size("embedding.cls", 2) / tensors.Size("layers.0.queryNorm.weight", 0),
            FeedForward = tensors.FeedForward,
            TimeRows = tensors.Size("embedding.times", 1),
            ChannelRows = channelRows,
        };
    }

    public override IReadOnlyList<string> Corpora(MatchedTensors tensors, string path) =>
        [
            Publication.BciCompetition, "Emobrain", Publication.GraspAndLift, "Inria BCI Challenge", Publication.Eegmmidb,
            "Raw EEG Data (Trujillo)", "Resting State EEG Data (Trujillo)", "SEED", "SEED-IV", "SEED-GER", "SEED-FRA",
            Publication.Siena, "SPIS Resting State", "Target Versus Non-Target", "TUH Artifact (TUAR)", "TUH Epilepsy (TUEP)",
            "TUH Seizure (TUSZ)", "TUH Slowing (TUSL)", "the authors' own recordings (not public)",
        ];

    private static string Authors(string key) =>
        Renamed.Aggregate(key, (name, rule) => name.Replace(rule.Braindecode, rule.Authors, StringComparison.Ordinal));
}
