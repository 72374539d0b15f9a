using System.CommandLine;
using System.Diagnostics;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Simulation;
using EegFoundation.Datasets.Storage;
using EegFoundation.Experiments;
using EegFoundation.Preprocessing;
using EegFoundation.Runtime;

namespace EegFoundation.Benchmarks.Speed;

/// <summary>The peak memory of a whole run on very many windows.</summary>
internal static class ManyWindows
{
    private const int NightS = 8 * 3600, TestS = 300;

    public static Command Command()
    {
        var windows = new Option<int>("--windows") { DefaultValueFactory = _ => 5_000_000 };
        var command = new Command("windows", "Evaluates millions of windows of linked nights.") { windows };
        command.SetAction(parsed =>
        {
            var folder = Directory.CreateTempSubdirectory("eegfm-windows-");
            try
            {
                Print(parsed.GetValue(windows), name => Path.Combine(folder.FullName, name));
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }

    private static void Print(int windows, Func<string, string> at)
    {
        ProcessTuning.KeepFreedMemory();
        var context = RunContext.ForConsole() with { Device = "cpu" };
        SleepSimulator.Write(at("night"), new SimulationOptions { Subjects = 1, Hours = NightS / 3600.0 });
        var channel = Store.Prepare(at("night"), at("all-channels")).Recordings[0].ChannelNames.First();
        var config = ExperimentConfig.FromOverrides(
        [
            $"data.channels=[{channel}]", "data.labels.window_s=1", "split.test_subjects=[night0]", "split.validation_share=0",
            "encoder.layers=1", "encoder.width=16", "encoder.heads=1", "encoder.feed_forward=16", "task.type=contrastive",
            "training.steps=2", "training.batch_size=8",
        ]);
        var night = Store.Prepare(at("night"), at("one-channel"), config.Data);
        var nights = (int)Math.Ceiling(1.01 * windows / NightS);
        LinkedStore.Write(night, at("linked"), nights + 1);
        ShortenTestNight(at("linked"));

        var clock = Stopwatch.StartNew();
        Experiment.Run(at("linked"), config, at("run"), context);
        var evaluated = File.ReadLines(at("run/windows.csv")).Count() - 1;
        Console.WriteLine(
            $"{evaluated:N0} windows of 1 s in {nights} linked nights; a transformer of one layer and width 16; kNN and linear "
                + $"with baselines, tested on {TestS} s: {clock.Elapsed.TotalSeconds:0} s, "
                + $"{Measurement.Status("VmHWM"):0} MB at the peak (target: 4,096 MB)");
    }

    // Exact kNN costs the product of the training and the test windows.
    private static void ShortenTestNight(string store)
    {
        var index = StoreIndex.Read(store);
        var test = index.Recordings[0];
        var longest = test.Usable.MaxBy(span => span.Count);
        SampleSpan[] kept = [longest with { Count = (int)Math.Min(longest.Count, TestS * index.Preprocessing.RateHz) }];

        // Under its original's hashes it would count as pretrained on.
        test = test with { Segments = kept, Usable = kept, ContentHash = "test", FileHash = null };
        (index with { Recordings = [test, .. index.Recordings.Skip(1)] }).Write(store);
    }
}
