using System.CommandLine;
using EegFoundation.Models;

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
        var start = new Option<double>("--start") { Description = "A time in seconds at which a window starts; 0 by default." };
        Option[] options = [Flags.Model, output, window, start, Flags.Channels, .. Flags.Compute];
        return Flags.Command("embed", "Embeds a raw recording, one row a window.", [Flags.File], options, (parsed, context) =>
        {
            var path = parsed.GetRequiredValue(output);
            Embeddings.CheckPath(path);
            using var model = EegModel.Load(parsed.GetRequiredValue(Flags.Model), context);
            var windows = new EmbeddingOptions
            {
                WindowS = parsed.GetValue(window),
                StartS = parsed.GetValue(start),
                Channels = Flags.List(parsed.GetValue(Flags.Channels)),
            };
            var embeddings = model.Embed(parsed.GetRequiredValue(Flags.File), windows, context);
            embeddings.Save(path);
            Console.WriteLine($"{embeddings.Vectors.Count} windows of {embeddings.Vectors[0].Length} values: {path}");
        });
    }
}
