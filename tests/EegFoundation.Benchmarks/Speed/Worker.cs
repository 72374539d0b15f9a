using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using EegFoundation.Datasets;
using EegFoundation.Mpi;
using EegFoundation.Runtime;

namespace EegFoundation.Benchmarks.Speed;

/// <summary>One measurement in a process of its own, so that its peak memory is its own.</summary>
internal static class Worker
{
    public static string[] CommandLine(string work, string folder, params string[] more) =>
        ["dotnet", typeof(Worker).Assembly.Location, "worker", work, folder, .. more];

    public static Command Command()
    {
        var words = new Argument<string[]>("WORDS");
        var command = new Command("worker") { words };
        command.Hidden = true;
        command.SetAction(parsed =>
        {
            using var mpi = MpiSession.Start();
            var threads = int.Parse(Environment.GetEnvironmentVariable("OMP_NUM_THREADS") ?? "1", CultureInfo.InvariantCulture);
            var context = mpi.Join(new RunContext { Device = "cpu", Warn = _ => { } }) with { Threads = threads };
            var result = Run(parsed.GetRequiredValue(words), context);
            Console.Write(mpi.Rank == 0 ? Json.ToNode(result).ToJsonString() : "");
        });
        return command;
    }

    private static Measurement Run(string[] words, RunContext context) =>
        words switch
        {
            ["product", _] => OtherWork.Product(),
            ["prepare", var folder] => OtherWork.Prepare(folder, isLone: false, context),
            ["prepare-one", var folder] => OtherWork.Prepare(folder, isLone: true, context),
            ["prepare-file", var file] => FormatTable.Prepare(file, context),
            ["read-file", var file] => FormatTable.Read(file),
            ["embed", var folder] => OtherWork.Embed(folder, context),
            ["knn", var folder] => OtherWork.Knn(folder),
            ["probe", var folder] => OtherWork.Probe(folder),
            ["open", var store] => Measurement.Of([Seconds(() => Store.Open(store))]),
            [var step, var folder, "stock"] => StockTorchSharp.Time(step, folder),
            [var step, var folder, "check"] => StepCheck.Write(step, folder),
            [var step, var store, .. var overrides] => Steps.Time(step, overrides, store, context),
            _ => throw new ArgumentException("Unknown work.", nameof(words)),
        };

    private static double Seconds(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }
}
