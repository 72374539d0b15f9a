using System.CommandLine;
using EegFoundation.Experiments;

namespace EegFoundation.Cli.Commands;

internal static class SweepCommand
{
    public static Command Create()
    {
        var output = Flags.Out("The folder for the runs, their table and their plot; an unfinished sweep there is resumed.");
        var vary = new Option<string[]>("--vary")
        {
            Description = "A config key and its values; may be repeated, and every combination is run.",
            HelpName = "key=a,b",
            AllowMultipleArgumentsPerToken = true,
        };
        var seeds = new Option<int?>("--seeds")
        {
            Description = "How many seeds each setting is run with, counted up from --seed; 1 by default.",
            Validators = { result => Flags.RequireAtLeastOne(result) },
        };
        return Flags.Command(
            "sweep",
            "Runs settings × seeds under one split, and gives one table and one plot.",
            [Flags.Data],
            [Flags.Config, vary, seeds, output, Flags.From, .. Flags.Experiment],
            (parsed, context) =>
            {
                var options = new SweepOptions
                {
                    Vary = parsed.GetValue(vary) ?? [],
                    Seeds = parsed.GetValue(seeds) ?? 1,
                    From = parsed.GetValue(Flags.From),
                };
                var (data, folder) = (parsed.GetRequiredValue(Flags.Data), parsed.GetRequiredValue(output));
                Console.WriteLine(Experiment.Sweep(data, Flags.LoadConfig(parsed), options, folder, context));
            });
    }
}
