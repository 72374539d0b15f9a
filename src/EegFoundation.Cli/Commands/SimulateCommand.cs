using System.CommandLine;
using EegFoundation.Datasets.Simulation;

namespace EegFoundation.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create()
    {
        var defaults = new SimulationOptions();
        var output = Flags.Out("The folder for the nights.");
        var subjects = new Option<int>("--subjects")
        {
            Description = "Subjects, with one night each.",
            DefaultValueFactory = _ => defaults.Subjects,
        };
        var hours = new Option<double>("--hours")
        {
            Description = "A night's length.",
            DefaultValueFactory = _ => defaults.Hours,
        };
        return Flags.Command(
            "simulate",
            "Writes simulated nights as EDF+, with hypnograms.",
            [],
            [output, subjects, hours, Flags.Seed],
            (parsed, context) =>
            {
                var options = defaults with
                {
                    Subjects = parsed.GetValue(subjects),
                    Hours = parsed.GetValue(hours),
                    Seed = parsed.GetValue(Flags.Seed) ?? 0,
                };
                Flags.Validate(options);
                SleepSimulator.Write(parsed.GetRequiredValue(output), options, context);
                Console.WriteLine($"{options.Subjects} simulated nights of {options.Hours} h: {parsed.GetValue(output)}");
            });
    }
}
