using System.Diagnostics;
using System.Globalization;
using EegFoundation.Evaluation;
using EegFoundation.Training;

namespace EegFoundation.Benchmarks.Accuracy;

/// <summary>What one <c>eegfm run</c> gave. <paramref name="Seconds"/> is the time of its first, whole run.</summary>
internal sealed record FoldRun(string Folder, EvaluationResult Result, double? RankMe, double Seconds)
{
    /// <summary>Runs on one thread. In a folder that holds this run already, only the evaluation is repeated.</summary>
    public static FoldRun Run(string folder, IEnumerable<string> arguments)
    {
        var (clock, timeFile) = (Stopwatch.StartNew(), Path.Combine(folder, "seconds.txt"));
        if (!File.Exists(timeFile) && Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true); // unfinished, so its time would be too short
        }

        var log = Eegfm(["run", .. arguments], folder);
        if (!File.Exists(timeFile))
        {
            File.WriteAllText(Path.Combine(folder, "log.txt"), log);
            File.WriteAllText(timeFile, clock.Elapsed.TotalSeconds.ToString(CultureInfo.InvariantCulture));
        }

        var hasLog = File.Exists(Path.Combine(folder, MetricsLog.FileName));
        double? rank = hasLog && MetricsLog.Read(folder)[^1].TryGetValue("rankme", out var last) ? last : null;
        return new FoldRun(folder, Results(folder), rank, double.Parse(File.ReadAllText(timeFile), CultureInfo.InvariantCulture));
    }

    /// <summary>The same model and training labels, with the test subjects' files taken from <paramref name="other"/>.</summary>
    public FoldRun Retest(string data, string other, Fold fold)
    {
        var output = Path.Combine(Folder, $"retest-{new DirectoryInfo(other).Name}");
        var mixed = Directory.CreateDirectory($"{output}-data").FullName;
        static IEnumerable<string> FilesOf(string folder, string subjects) =>
            subjects.Split(',').SelectMany(subject => Directory.GetFiles(folder, $"{subject}*"));
        foreach (var file in FilesOf(data, fold.Train).Concat(FilesOf(other, fold.Test)))
        {
            File.Copy(file, Path.Combine(mixed, Path.GetFileName(file)), overwrite: true);
        }

        Eegfm(["evaluate", mixed, "--model", Folder, "--set", "evaluation.budgets.shares="], output);
        Directory.Delete(mixed, recursive: true);
        return this with { Result = Results(output) };
    }

    private static EvaluationResult Results(string folder) => EvaluationResult.Load(Path.Combine(folder, ResultFile.FileName));

    private static string Eegfm(string[] arguments, string folder)
    {
        string[] command = [Path.Combine(AppContext.BaseDirectory, "eegfm.dll"), .. arguments, "--threads", "1", "--out", folder];
        var start = new ProcessStartInfo("dotnet", command) { RedirectStandardError = true, RedirectStandardOutput = true };
        using var process = Process.Start(start)!;
        process.BeginOutputReadLine();
        var log = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? log : throw new InvalidOperationException($"{folder} failed:\n{log}");
    }
}
