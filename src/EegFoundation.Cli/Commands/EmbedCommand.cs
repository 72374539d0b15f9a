using System.CommandLine;
using EegFoundation.Encoders;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Cli.Commands;

internal static class EmbedCommand
{
    private static readonly Option<int?> Layer = new("--layer")
    {
        Description = "The transformer layer after which features are taken; by default the model's.",
    };

    private static readonly Option<ChannelPooling?> Pooling = new("--channel-pooling")
    {
        Description = "Averages the channels that are read, or joins them in order; by default as the model does.",
        HelpName = "average|join",
    };

    private static readonly SettingNames FeatureNames = new(
        ("features.layer", Layer.Name),
        ("features.channel_pooling", Pooling.Name),
        ("features.montage", "--channels"));

    public static Command Create()
    {
        var output = Flags.Out("A .npy matrix, or a .csv table that also gives the times.");
        var window = new Option<double?>("--window")
        {
            Description = "A window's length in seconds; by default that of the run's labels.",
        };
        var fineTuned = new Option<bool>("--fine-tuned")
        {
            Description = "Uses the encoder as fine-tuning left it, and not as it was before.",
        };
        return Flags.Command(
            "embed",
            "Embeds a raw recording, one row a window.",
            [Flags.File],
            [Flags.Model, output, window, fineTuned, Layer, Pooling, .. ReadingFlags.All, .. Flags.Compute],
            (parsed, context) =>
            {
                var path = parsed.GetRequiredValue(output);
                Embeddings.CheckPath(path);
                if (Path.GetFullPath(path) == Path.GetFullPath(parsed.GetRequiredValue(Flags.File)))
                {
                    throw new EegFoundationException(
                        $"{path}: is the recording itself, and is not overwritten; choose another name.");
                }

                var (file, folder) = (parsed.GetRequiredValue(Flags.File), parsed.GetRequiredValue(Flags.Model));
                using var model = parsed.GetValue(fineTuned)
                    ? Predictor.LoadFineTuned(folder, context)
                    : EegModel.Load(folder, context);
                using var chosen = WithFeatures(model, parsed, context);
                var embeddings = ReadingFlags.Names.Reword(
                    context,
                    reworded => (chosen ?? model).Embed(file, parsed.GetValue(window), ReadingFlags.Of(parsed), reworded));
                embeddings.Save(path);
                Console.WriteLine($"{embeddings.Vectors.Count} windows of {embeddings.Vectors[0].Length} values: {path}");
            });
    }

    // Null if the flags choose nothing.
    private static EegModel? WithFeatures(EegModel model, ParseResult parsed, RunContext context)
    {
        var features = new FeatureOptions { Layer = parsed.GetValue(Layer), ChannelPooling = parsed.GetValue(Pooling) };
        if (features.LeavesMontageOpen && model.Encoder.Options.TakesOneChannel)
        {
            var (file, reading) = (parsed.GetRequiredValue(Flags.File), ReadingFlags.Of(parsed));
            var montage = reading.Channels.Count > 0
                ? reading.Channels
                : ReadingFlags.Names.Reword(context, reworded => model.ChannelsIn(file, reading, reworded));
            features = features with { Montage = montage };
            Console.WriteLine($"Joining {string.Join(", ", montage)}.");
        }

        return features.ChoosesNothing ? null : FeatureNames.Reword(context, _ => model.WithFeatures(features));
    }
}
