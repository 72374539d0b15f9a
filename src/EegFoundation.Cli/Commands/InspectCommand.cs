using System.CommandLine;
using EegFoundation.Experiments;

namespace EegFoundation.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A signal or label file." };
        var json = new Option<bool>("--json") { Description = "Prints JSON." };
        var config = new Option<string>("--config") { Description = "A config whose data section says how to read the file." };
        return Flags.Command(
            "inspect",
            "Shows what a signal or label file holds.",
            [file],
            [json, config, Flags.Set],
            (parsed, context) =>
            {
                var overrides = parsed.GetValue(Flags.Set) ?? [];
                var settings = parsed.GetValue(config) is { } path
                    ? ExperimentConfig.Load(path, overrides)
                    : ExperimentConfig.FromOverrides(overrides);
                var inspection = Inspection.Of(parsed.GetRequiredValue(file), settings.Data, context.Cancellation);
                foreach (var warning in inspection.Warnings)
                {
                    context.Warn(warning);
                }

                Console.WriteLine(parsed.GetValue(json) ? inspection.ToJson() : inspection.ToText());
            });
    }
}
