using System.CommandLine;

namespace EegFoundation.Benchmarks.Speed;

/// <summary>Runs each piece of work and its peers in turn, and prints the table of docs/performance.md.</summary>
internal static class SpeedTable
{
    private const string Python = "/usr/bin/python3",
        Stock = "TorchSharp";

    // A turn of these is over in seconds, and so feels every change in a shared machine's speed. They take twice as many.
    private static readonly string[] ShortWorks = ["usleep", "contrawr", "prepare", "prepare-one"];
    private static readonly string[] BlasSettings = ["OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"];

    // The tolerance is the greatest relative difference at which two results count as the same.
    private static readonly (string Name, string Script, string[] Peers, double Tolerance)[] Works =
    [
        ("contrastive", "steps", ["PyTorch", Stock], 1e-4),
        ("contrastive-dropout", "steps", ["PyTorch", Stock], 1e-4),
        ("dino", "steps", ["PyTorch", Stock], 1e-4),
        ("usleep", "steps", ["PyTorch"], 1e-4),
        ("contrawr", "steps", ["PyTorch"], 1e-4),
        ("maeeg", "steps", ["PyTorch"], 1e-4),
        ("embed", "steps", ["PyTorch"], 1e-4),
        ("prepare", "prepare", ["MNE", "SciPy"], 1e-2),
        ("prepare-one", "prepare", ["MNE"], 1e-2),
        ("knn", "classifiers", ["scikit-learn"], 1e-2),
        ("probe", "classifiers", ["scikit-learn"], 1e-4),
    ];

    public static Command Command()
    {
        var only = new Argument<string[]>("WORK") { Description = "By default all." }.AcceptOnlyFromAmong([
            .. Works.Select(work => work.Name),
        ]);
        var rounds = new Option<int>("--rounds") { Description = "Turns that each side takes.", DefaultValueFactory = _ => 2 };
        var threads = new Option<int>("--threads") { DefaultValueFactory = _ => Environment.ProcessorCount };
        var command = new Command("speed", "Our speed beside the peers'.") { only, rounds, threads };
        command.SetAction(parsed => Print(parsed.GetValue(only) ?? [], parsed.GetValue(rounds), parsed.GetValue(threads)));
        return command;
    }

    private static void Print(string[] only, int rounds, int threads)
    {
        var folder = Directory.CreateTempSubdirectory("eegfm-speed-");
        try
        {
            var chosen = Array.FindAll(Works, work => only.Length == 0 || only.Contains(work.Name));
            OtherWork.WriteInputs(folder.FullName, [.. chosen.Select(work => work.Name)]);
            var product = Measurement.From(Worker.CommandLine("product", folder.FullName), threads);
            var rate = product.Operations / Measurement.Median(product.Seconds);
            Console.WriteLine(
                $"{threads} threads; a matrix product runs at {rate / 1e9:0} GFLOP/s. Times are medians, with the least and "
                    + "the greatest.\n");
            Console.WriteLine(
                "| Work | Ours (s) | MB | Peer | Peer (s) | MB | Ratio | Difference | Share of the peak |\n|---|---|---|---|---|---|---|---|---|"
            );
            foreach (var work in chosen)
            {
                Compare(work, folder.FullName, ShortWorks.Contains(work.Name) ? 2 * rounds : rounds, threads, rate);
            }

            if (only.Length > 0)
            {
                return;
            }

            var waiting = Measurement
                .From(Worker.CommandLine("smallest", Path.Combine(folder.FullName, "store")), threads)
                .WaitingShare;
            Console.WriteLine($"\nWith the small transformer, the trainer waits for data {100 * waiting:0.0}% of the time.");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // These help OpenBLAS on some processors and slow it on others, so a peer is tried with and without each that is set.
    private static string[] BestUnset(string[] command, int threads)
    {
        List<string[]> choices = [[]];
        foreach (var name in BlasSettings.Where(name => Environment.GetEnvironmentVariable(name) is not null))
        {
            choices.AddRange(choices.ConvertAll<string[]>(choice => [.. choice, name]));
        }

        double Seconds(string[] unset) => Measurement.Median(Measurement.From(command, threads, unset).Seconds);
        return choices.Count == 1 ? [] : choices.MinBy(Seconds)!;
    }

    private static void Compare(
        (string Name, string Script, string[] Peers, double Tolerance) work,
        string folder,
        int rounds,
        int threads,
        double rate)
    {
        var isStep = work is { Script: "steps", Name: not "embed" };
        if (isStep)
        {
            Measurement.From(Worker.CommandLine(work.Name, folder, "check"), threads);
        }

        string[][] commands =
        [
            Worker.CommandLine(work.Name, isStep ? Path.Combine(folder, "store") : folder),
            .. work.Peers.Select(peer =>
                peer == Stock
                    ? Worker.CommandLine(work.Name, folder, "stock")
                    : [Python, Path.Combine(AppContext.BaseDirectory, "peers", $"{work.Script}.py"), work.Name, folder, peer]),
        ];
        var unset = Array.ConvertAll(commands, command => command[0] == Python ? BestUnset(command, threads) : []);
        var turns = Enumerable
            .Range(0, rounds)
            .Select(_ => commands.Select((command, side) => Measurement.From(command, threads, unset[side])).ToArray())
            .ToList();
        var sides = commands
            .Select((_, side) => turns[0][side] with { Seconds = [.. turns.SelectMany(turn => turn[side].Seconds)] })
            .ToList();
        static string Cells(Measurement side) =>
            $"{Measurement.Median(side.Seconds):0.000} ({side.Seconds.Min():0.00}–{side.Seconds.Max():0.00}) | {side.PeakMb:0}";
        foreach (var (index, (peer, theirs)) in work.Peers.Zip(sides.Skip(1)).Index())
        {
            var share = index == 0 && isStep ? $"{100 * sides[0].Operations / sides[0].Seconds.Average() / rate:0}%" : "";
            var difference =
                theirs.Difference <= work.Tolerance
                    ? theirs.Difference
                    : throw new InvalidOperationException(
                        $"{work.Name}: {peer}'s result differs from ours by {theirs.Difference}.");
            Console.WriteLine(
                $"| {(index == 0 ? $"`{work.Name}` | {Cells(sides[0])}" : "| |")} | {peer} | {Cells(theirs)} | "
                    + $"{Measurement.Median(theirs.Seconds) / Measurement.Median(sides[0].Seconds):0.00}× | {difference:0e0} | "
                    + $"{share} |");
        }
    }
}
