using System.CommandLine;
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
        return Flags.Command(
            "embed",
            "Embeds a raw recording, one row a window.",
            [Flags.File],
            [Flags.Model, output, window, .. ReadingFlags.All, .. Flags.Compute],
            (parsed, context) =>
            {
                var path = parsed.GetRequiredValue(output);
                Embeddings.CheckPath(path);
                if (Path.GetFullPath(path) == Path.GetFullPath(parsed.GetRequiredValue(Flags.File)))
                {
                    throw new EegFoundationException(
                        $"{path}: is the recording itself, and is not overwritten; choose another name.");
                }

                using var model = EegModel.Load(parsed.GetRequiredValue(Flags.Model), context);
                var embeddings = model.Embed(
                    parsed.GetRequiredValue(Flags.File),
                    parsed.GetValue(window),
                    ReadingFlags.Of(parsed),
                    context);
                embeddings.Save(path);
                Console.WriteLine($"{embeddings.Vectors.Count} windows of {embeddings.Vectors[0].Length} values: {path}");
            });
    }
}
