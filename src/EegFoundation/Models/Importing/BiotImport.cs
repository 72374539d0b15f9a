using System.Text.RegularExpressions;
using EegFoundation.Encoders.Published;
using EegFoundation.Encoders.PublishedBiot;
using EegFoundation.Preprocessing;

namespace EegFoundation.Models.Importing;

internal sealed class BiotImport : PublishedModel
{
    // The double banana. The two rows after it belong to the sleep recordings alone.
    private const int ClinicalChannels = 16;
    private const string Prest = "PREST (not public)";

    public override string Name => "BIOT";

    public override PreprocessingOptions Preprocessing => Resampled with { Scaling = Scaling.WindowPercentile };

    public override int WindowSamples(PublishedEncoderOptions encoder)
    {
        var biot = (PublishedBiotOptions)encoder;
        return Math.Min(10 * RateHz, biot.FrameSamples + ((biot.TimeRows - 1) * biot.HopSamples));
    }

    public override string? Ours(string key) => PublishedBiotKeys.Ours(Authors(key));

    public override IReadOnlyList<string> LoneKeys => ["channel_tokens.weight", "positional_encoding.pe"];

    public override bool IsUnused(string key) => PublishedBiotKeys.IsUnused(Authors(key));

    public override PublishedEncoderOptions Encoder(MatchedTensors tensors, Action<string> warn)
    {
        var channelRows = ChannelRows(tensors);
        if (channelRows != ClinicalChannels && channelRows != PublishedBiotOptions.AuthorsTable.Count)
        {
            warn(
                $"its table has {channelRows} channels, and the authors' have {ClinicalChannels} or "
                    + $"{PublishedBiotOptions.AuthorsTable.Count}; the rows are taken to be in their order.");
        }

        return new PublishedBiotOptions
        {
            Layers = tensors.Layers,
            Width = tensors.Size("embedding.projection.weight", 0),
            FeedForward = tensors.FeedForward,
            TimeRows = tensors.Size("embedding.positions", 1),
            ChannelRows = channelRows,
        };
    }

    public override IReadOnlyList<string> Montage(MatchedTensors tensors) =>
        [.. PublishedBiotOptions.AuthorsTable.Take(Math.Min(ClinicalChannels, ChannelRows(tensors)))];

    // Two published files have the same shapes. Only a name tells the one that saw less; braindecode's is its folder's.
    public override IReadOnlyList<string> Corpora(MatchedTensors tensors, string path)
    {
        var file = new FileInfo(path);
        var name = file.Extension == ".ckpt" ? file.Name : $"{file.Directory?.Name}/{file.Name}";
        bool Says(string word) => Regex.IsMatch(name, $"(?<![a-z]){word}(?![a-z])", RegexOptions.IgnoreCase);
        return Says("prest") && !Says("six") && ChannelRows(tensors) <= ClinicalChannels ? [Prest]
            : Says("prest") && !Says("six") ? [Prest, Publication.Shhs]
            : [Prest, Publication.Shhs, Publication.ChbMit, "TUH Abnormal (TUAB)", "TUH Events (TUEV)", "IIIC Seizure"];
    }

    private static int ChannelRows(MatchedTensors tensors) => tensors.Size("embedding.channels", 0);

    private static string Authors(string key) =>
        key.StartsWith("encoder.", StringComparison.Ordinal) ? key["encoder.".Length..] : key;
}
