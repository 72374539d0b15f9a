using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using EegFoundation.Evaluation.Metrics;
using EegFoundation.Training;

namespace EegFoundation.Benchmarks.Accuracy;

/// <summary>What one <c>eegfm run</c> gave. <paramref name="Seconds"/> is the time of its first, whole run.</summary>
internal sealed record FoldRun(Dictionary<(string Features, string Method), ConfusionMatrix> Rows, double? RankMe, double Seconds)
{
    /// <summary>Runs on one thread. In a folder that holds this run already, only the evaluation is repeated.</summary>
    public static FoldRun Run(string folder, IEnumerable<string> arguments)
    {
        var (clock, timeFile) = (Stopwatch.StartNew(), Path.Combine(folder, "seconds.txt"));
        if (!File.Exists(timeFile) && Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true); // unfinished, so its time would be too short
        }

        string[] command =
        [
            Path.Combine(AppContext.BaseDirectory, "eegfm.dll"),
            "run",
            .. arguments,
            "--threads",
            "1",
            "--out",
            folder,
        ];
        using var process = Process.Start(
            new ProcessStartInfo("dotnet", command) { RedirectStandardError = true, RedirectStandardOutput = true }
        )!;
        var log = process.StandardError.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException($"{folder} failed:\n{log}");
        }

        if (!File.Exists(timeFile))
        {
            File.WriteAllText(Path.Combine(folder, "log.txt"), log);
            File.WriteAllText(timeFile, clock.Elapsed.TotalSeconds.ToString(CultureInfo.InvariantCulture));
        }

        var rows = JsonElement
            .Parse(File.ReadAllText(Path.Combine(folder, "results.json")))
            .GetProperty("rows")
            .EnumerateArray()
            .ToDictionary(
                row => (row.GetProperty("features").ToString(), row.GetProperty("method").ToString()),
                row => ConfusionMatrix.FromCounts(row.GetProperty("confusion").Deserialize<long[][]>()!));
        double? rank =
            File.Exists(Path.Combine(folder, MetricsLog.FileName))
            && MetricsLog.Read(folder)[^1].TryGetValue("rankme", out var last)
                ? last
                : null;
        return new FoldRun(rows, rank, double.Parse(File.ReadAllText(timeFile), CultureInfo.InvariantCulture));
    }
}
