using System.CommandLine;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Cli.Commands;

internal static class EmbedCommand
{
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
            [Flags.Model, output, window, fineTuned, .. ReadingFlags.All, .. Flags.Compute],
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
                var embeddings = ReadingFlags.Names.Reword(
                    context,
                    reworded => model.Embed(file, parsed.GetValue(window), ReadingFlags.Of(parsed), reworded));
                embeddings.Save(path);
                Console.WriteLine($"{embeddings.Vectors.Count} windows of {embeddings.Vectors[0].Length} values: {path}");
            });
    }
}
