using System.CommandLine;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Datasets.Storage;
using EegFoundation.Experiments;
using EegFoundation.Runtime;

namespace EegFoundation.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A signal or label file, or a folder of them." };
        var json = new Option<bool>("--json") { Description = "Prints JSON." };
        var config = new Option<string>("--config") { Description = "A config whose data section says how to read the file." };
        return Flags.Command(
            "inspect",
            "Shows what a signal or label file holds, or what prepare would do with each file of a folder.",
            [file],
            [json, config, Flags.Set, Flags.Plugin],
            (parsed, context) =>
            {
                var overrides = parsed.GetValue(Flags.Set) ?? [];
                var settings = parsed.GetValue(config) is { } path
                    ? ExperimentConfig.Load(path, overrides)
                    : ExperimentConfig.FromOverrides(overrides);
                if (Directory.Exists(parsed.GetRequiredValue(file)))
                {
                    var plan = Plan(parsed.GetRequiredValue(file), settings.Data, context);
                    Console.WriteLine(parsed.GetValue(json) ? plan.ToJson() : plan.ToText());
                    return;
                }

                var inspection = Inspection.Of(parsed.GetRequiredValue(file), settings.Data, context.Cancellation);
                foreach (var warning in inspection.Warnings)
                {
                    context.Warn(warning);
                }

                Console.WriteLine(parsed.GetValue(json) ? inspection.ToJson() : inspection.ToText());
            });
    }

    private static FilePlan Plan(string folder, DataOptions options, RunContext context)
    {
        if (Store.Exists(folder))
        {
            throw new EegFoundationException($"{folder}: is a prepared store; give the folder of the raw recordings.");
        }

        using var warnings = new RepeatedWarnings(context.Warn, "inspect --json lists them all");
        return RecordingFinder.Survey(folder, options, warnings.Warn).WithoutFaulty(warnings.Warn);
    }
}
