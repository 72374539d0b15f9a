using System.CommandLine;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Simulation;

namespace EegFoundation.Benchmarks.Speed;

/// <summary>Prints the table of docs/scaling.md.</summary>
internal static class ScalingTable
{
    public static Command Command()
    {
        var ranksOnly = new Option<bool>("--ranks-only") { Description = "Measures the first row alone." };
        var command = new Command("scaling", "Two ranks, a large batch and a large store.") { ranksOnly };
        command.SetAction(parsed =>
        {
            var folder = Directory.CreateTempSubdirectory("eegfm-scaling-");
            try
            {
                Print(name => Path.Combine(folder.FullName, name), parsed.GetValue(ranksOnly));
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }

    private static double Step(Measurement measured) => Measurement.Median(measured.Seconds);

    // In turns, since a shared machine's speed drifts from minute to minute. The turns are long, since .NET compiles
    // during the first steps, and only one rank leaves a core free for that.
    private static void PrintRanks(string store)
    {
        var worker = Worker.CommandLine("contrastive", store, "training.batch_size=128", "training.steps=40");
        var rounds = Enumerable
            .Range(0, 3)
            .Select(_ => (One: Measurement.From(worker, 1), Two: Measurement.From([.. Launchers.Two("openmpi"), .. worker], 1)))
            .ToList();
        var one = Measurement.Median(rounds.SelectMany(round => round.One.Seconds));
        var two = Measurement.Median(rounds.SelectMany(round => round.Two.Seconds));
        var ratios = rounds.Select(round => $"{Step(round.One) / Step(round.Two):0.00}");
        Console.WriteLine(
            $"| One rank and two, a thread each; 5.3M transformer, batch 128 | {one:0.00} s and {two:0.00} s a step: "
                + $"{one / two:0.00}× (by round: {string.Join(", ", ratios)}) |"
        );
    }

    private static void Print(Func<string, string> at, bool ranksOnly)
    {
        var threads = Environment.ProcessorCount;
        foreach (var (name, hours) in new[] { ("short", 0.8), ("long", 8) })
        {
            SleepSimulator.Write(at($"{name}-nights"), new SimulationOptions { Hours = hours });
            Store.Prepare(at($"{name}-nights"), at(name));
        }

        Console.WriteLine("| Measure | Result |\n|---|---|");
        PrintRanks(at("long"));
        if (ranksOnly)
        {
            return;
        }

        var large = Measurement.From(
            Worker.CommandLine(
                "contrastive-dropout",
                at("long"),
                "training.batch_size=1024",
                "training.micro_batch_size=64",
                "training.steps=20"),
            threads);
        Console.WriteLine(
            $"| The same with dropout, batch 1,024 in micro-batches of 64 | {Step(large):0.0} s and "
                + $"{large.Operations / 1e12:0.00} TFLOP a step; {large.PeakMb:0} MB at the peak of 20 steps |"
        );

        LinkedStore.Write(Store.Open(at("short")), at("many"), 30_000);
        Console.WriteLine(
            "| Opening a store of 30,000 recordings | "
                + $"{Step(Measurement.From(Worker.CommandLine("open", at("many")), threads)):0.0} s |"
        );

        LinkedStore.Write(Store.Open(at("long")), at("300"), 300);
        LinkedStore.Write(Store.Open(at("long")), at("3000"), 3000);
        foreach (
            var (title, small, big) in new[]
            {
                ("8 nights of 0.8 h, then of 8 h", "short", "long"),
                ("300 nights, then 3,000 (links to 8)", "300", "3000"),
            })
        {
            var (before, after) = (
                Measurement.From(Worker.CommandLine("smallest", at(small)), threads),
                Measurement.From(Worker.CommandLine("smallest", at(big)), threads));
            Console.WriteLine(
                $"| {title}; small transformer | {1000 * Step(before):0} and {1000 * Step(after):0} ms a step; "
                    + $"{before.PrivateMb:0} and {after.PrivateMb:0} MB private |"
            );
        }
    }
}
