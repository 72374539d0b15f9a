using System.CommandLine;
using EegFoundation.Models;
using EegFoundation.Runtime;

namespace EegFoundation.Cli.Commands;

internal static class ImportCommand
{
    public static Command Create()
    {
        var checkpoint = new Argument<string>("CHECKPOINT")
        {
            Description = "Weights of BIOT, CBraMod or LaBraM, in the authors' layout or braindecode's.",
        };
        var channels = new Option<string>("--channels")
        {
            Description = "The model's montage, in order; by default the authors'.",
            HelpName = "a,b",
        };
        var output = Flags.Out("The model folder, which must be new or empty.");
        const string Description = "Makes a model folder from a published checkpoint.";
        return Flags.Command("import", Description, [checkpoint], [channels, output, Flags.Threads], (parsed, context) =>
        {
            NativeLoader.Require();
            var folder = parsed.GetRequiredValue(output);
            var montage = parsed.GetValue(channels) is { } names ? Flags.List(names) : null;
            using var model = EegModel.Import(
                parsed.GetRequiredValue(checkpoint), folder, montage, context with { Device = "cpu" });

            var (published, input) = (model.Config.Published!, model.Encoder.Input);
            Console.WriteLine($"{published.Model} with {model.Encoder.ParameterCount()} parameters: {folder}");
            Console.WriteLine($"channels: {string.Join(", ", input.Montage!)}");
            Console.WriteLine($"pretrained on unknown subjects of: {string.Join(", ", published.Corpora)}");
        });
    }
}
