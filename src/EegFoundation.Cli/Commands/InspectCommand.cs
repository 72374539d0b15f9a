using System.CommandLine;
using EegFoundation.Experiments;

namespace EegFoundation.Cli.Commands;

internal static class InspectCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "A signal or label file." };
        var json = new Option<bool>("--json") { Description = "Prints JSON." };
        return Flags.Command("inspect", "Shows what a signal or label file holds.", [file], [json], (parsed, context) =>
        {
            var inspection = Inspection.Of(parsed.GetRequiredValue(file), context.Cancellation);
            foreach (var warning in inspection.Warnings)
            {
                context.Warn(warning);
            }

            Console.WriteLine(parsed.GetValue(json) ? inspection.ToJson() : inspection.ToText());
        });
    }
}
