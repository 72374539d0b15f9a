using System.CommandLine;
using System.Diagnostics;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Simulation;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using EegFoundation.Tests.Recordings;

namespace EegFoundation.Benchmarks.Speed;

/// <summary>The same night from each format: the time to the store, and the memory that reading it takes.</summary>
internal static class FormatTable
{
    private const int RateHz = 256, BlockSamples = 1 << 18;
    private static readonly string[] Labels = ["F3", "F4", "C3", "C4", "O1", "O2"];

    public static Command Command()
    {
        var command = new Command("formats", "Prepares one night from each file format.");
        command.SetAction(_ =>
        {
            var folder = Directory.CreateTempSubdirectory("eegfm-formats-");
            try
            {
                Print(folder.FullName);
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command;
    }

    public static Measurement Prepare(string file, RunContext context)
    {
        var (store, seconds) = ($"{file}-store", new double[8]);
        for (var repeat = 0; repeat < seconds.Length; repeat++)
        {
            var clock = Stopwatch.StartNew();
            Store.Prepare(file, store, context: context);
            seconds[repeat] = clock.Elapsed.TotalSeconds;
            Directory.Delete(store, recursive: true);
        }

        return Measurement.Of(seconds[3..]);
    }

    /// <summary>Reads all samples, and keeps none: the store's own samples would hide what the reader holds.</summary>
    public static Measurement Read(string file)
    {
        using var recording = Recording.Open(file);
        var (block, count) = (new float[BlockSamples], recording.Channels[0].SampleCount);
        for (var first = 0L; first < count; first += BlockSamples)
        {
            for (var channel = 0; channel < Labels.Length; channel++)
            {
                recording.Read(channel, first, block.AsSpan(0, (int)Math.Min(BlockSamples, count - first)));
            }
        }

        return Measurement.Of([]);
    }

    private static void Print(string folder)
    {
        SleepSimulator.Write(folder, new SimulationOptions { Subjects = 1, Hours = 8, RateHz = RateHz });
        using var simulated = Recording.Open(Path.Combine(folder, "sim001-PSG.edf"));
        short[][] night = [.. Labels.Select((_, channel) => FormatNights.Digital(simulated.Read(channel % 3)))];
        short[][] hour = [.. night.Select(channel => channel[..(3600 * RateHz)])];
        Console.WriteLine("| File | To the store (s) | Share of EDF's speed | Reading 1 h (MB) | 8 h (MB) |\n|---|---|---|---|---|");
        double? edfSeconds = null;
        foreach (var (name, write) in FormatNights.Writers)
        {
            var own = Directory.CreateDirectory(Path.Combine(folder, Path.GetExtension(name)[1..]));
            var path = Path.Combine(own.FullName, name);
            Measurement Run(string work) => Measurement.From(Worker.CommandLine(work, path), Environment.ProcessorCount);
            write(path, hour, Labels, RateHz, FormatNights.MicrovoltsPerStep);
            var hourMb = Run("read-file").PeakMb;
            write(path, night, Labels, RateHz, FormatNights.MicrovoltsPerStep);
            var (nightMb, seconds) = (Run("read-file").PeakMb, Measurement.Median(Run("prepare-file").Seconds));
            edfSeconds ??= seconds;
            Console.WriteLine($"| `{name}` | {seconds:0.00} | {edfSeconds / seconds:0.00} | {hourMb:0} | {nightMb:0} |");
            own.Delete(recursive: true);
        }
    }
}
