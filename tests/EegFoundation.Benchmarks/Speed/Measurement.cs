using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using EegFoundation.Runtime;

namespace EegFoundation.Benchmarks.Speed;

/// <summary>What one process prints as its last line.</summary>
/// <param name="Seconds">Each repetition, after the warm-up.</param>
/// <param name="PeakMb">Its peak resident memory.</param>
internal sealed record Measurement(double[] Seconds, double PeakMb)
{
    /// <summary>For a peer, how far its result lies from ours, as a share of the result's size.</summary>
    public double Difference { get; init; }

    /// <summary>Of one training step, in linear and convolutional layers.</summary>
    public double Operations { get; init; }

    public double WaitingShare { get; init; }

    public double PrivateMb { get; init; }

    public static double Status(string field) =>
        double.Parse(
            File.ReadLines("/proc/self/status").First(line => line.StartsWith(field, StringComparison.Ordinal))[
                (field.Length + 1)..^2
            ],
            CultureInfo.InvariantCulture
        ) / 1024;

    public static Measurement Of(IEnumerable<double> seconds) =>
        new([.. seconds], Status("VmHWM")) { PrivateMb = Status("RssAnon") };

    /// <summary>Runs the work once to warm up, and then times it.</summary>
    public static Measurement Time(int repeats, Action<int> work) =>
        Of(
            Enumerable
                .Range(0, repeats + 1)
                .Select(repeat =>
                {
                    var clock = Stopwatch.StartNew();
                    work(repeat);
                    return clock.Elapsed.TotalSeconds;
                })
                .ToList()
                .Skip(1));

    /// <summary>
    /// Runs a worker or a peer, without the environment variables in <paramref name="unset"/>. All get the same threads, and an
    /// allocator that keeps freed memory.
    /// </summary>
    public static Measurement From(string[] command, int threads, params string[] unset)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(["OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS"], name =>
            start.Environment[name] = $"{threads}");
        (start.Environment["MALLOC_MMAP_MAX_"], start.Environment["MALLOC_TRIM_THRESHOLD_"]) = ("0", $"{int.MaxValue}");
        Array.ForEach(unset, name => start.Environment.Remove(name));
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? JsonSerializer.Deserialize<Measurement>(
                output[output.LastIndexOf('{')..(output.LastIndexOf('}') + 1)],
                Json.Settings
            )!
            : throw new InvalidOperationException($"{string.Join(' ', command)} failed:\n{errors.Result}");
    }

    public static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);
}
