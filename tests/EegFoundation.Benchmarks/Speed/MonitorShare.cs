using System.CommandLine;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Simulation;
using EegFoundation.Experiments;
using EegFoundation.Runtime;
using EegFoundation.Training;

namespace EegFoundation.Benchmarks.Speed;

/// <summary>The share of a short run's CPU time that its monitors take.</summary>
internal static class MonitorShare
{
    public static Command Command()
    {
        var config = new Option<string>("--config") { DefaultValueFactory = _ => "configs/thesis-contrastive.yaml" };
        var steps = new Option<int>("--steps") { DefaultValueFactory = _ => 40 };
        var command = new Command("monitors", "The monitors' share of a short run at batch 32.") { config, steps };
        command.SetAction(parsed =>
        {
            var folder = Directory.CreateTempSubdirectory("eegfm-monitors-");
            try
            {
                string[] shortened = [$"training.steps={parsed.GetValue(steps)}", "training.batch_size=32"];
                Print(ExperimentConfig.Load(parsed.GetRequiredValue(config), shortened), folder.FullName);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }

    private static void Print(ExperimentConfig config, string folder)
    {
        ProcessTuning.KeepFreedMemory();
        var (nights, run) = (Path.Combine(folder, "nights"), Path.Combine(folder, "run"));
        SleepSimulator.Write(nights, new SimulationOptions { Hours = 0.25 });
        var store = Store.Prepare(nights, Path.Combine(folder, "store"), config.Data, config.Preprocessing);
        var bare = config.With(["training.steps=1", "monitors.times=0"]);
        StepSeconds(store, bare, run + "-warm-up");
        var bareStart = StepSeconds(store, bare, run + "-bare")[0];
        var seconds = StepSeconds(store, config, run);

        // The first step's time holds the start of the run, and with it the measurement of the untrained encoder.
        var usual = Measurement.Median(seconds);
        var monitored = MetricsLog.Read(run).Index().Where(row => row.Item.ContainsKey("rankme")).ToList();
        var monitors = Math.Max(0, seconds[0] - bareStart) + monitored.Sum(row => seconds[row.Index] - usual);
        Console.WriteLine(
            $"{seconds.Count} steps, {monitored.Count} measurement(s): {monitors:0.00} s of {seconds.Sum():0.0} s of CPU time, "
                + $"{100 * monitors / seconds.Sum():0.0}% (target: under 10%)");
    }

    private static List<double> StepSeconds(Store store, ExperimentConfig config, string run)
    {
        var clock = new StepClock();
        Experiment.Pretrain(store.Folder, config, run, new RunContext { Device = "cpu", Progress = clock }).Dispose();
        return [.. clock.Stamps.Zip(clock.Stamps.Skip(1), (before, after) => (after - before).TotalSeconds)];
    }

    private sealed class StepClock : IProgress<RunProgress>
    {
        public List<TimeSpan> Stamps { get; } = [Environment.CpuUsage.TotalTime];

        public void Report(RunProgress value) =>
            Stamps.AddRange(value.Stage == "pretrain" ? [Environment.CpuUsage.TotalTime] : []);
    }
}
