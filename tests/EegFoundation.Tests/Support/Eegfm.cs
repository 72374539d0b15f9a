using System.Diagnostics;

namespace EegFoundation.Tests.Support;

/// <summary>Runs the command line in a process of its own.</summary>
internal sealed record Eegfm(int ExitCode, string Output, string Errors)
{
    public static string[] Command => ["dotnet", Path.Combine(AppContext.BaseDirectory, "eegfm.dll")];

    public static Process Start(params string[] arguments) => StartProgram([.. Command, .. arguments]);

    public static Eegfm Run(params string[] arguments) => RunProgram([.. Command, .. arguments]);

    /// <summary>Any command line, such as a launcher's.</summary>
    public static Eegfm RunProgram(string[] words)
    {
        using var process = StartProgram(words);
        var (errors, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"It hangs: {errors.Result}");
        }

        return new Eegfm(process.ExitCode, output.Result, errors.Result);
    }

    /// <summary>The standard output of a command that must succeed.</summary>
    public static string Succeed(params string[] arguments) => Run(arguments).Succeeded();

    public string Succeeded()
    {
        Assert.True(ExitCode == 0, Errors + Output);
        return Output;
    }

    // One thread, as in the tests' own process, so that results agree to the bit.
    private static Process StartProgram(string[] words) =>
        Process.Start(
            new ProcessStartInfo(words[0], words[1..])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                Environment = { ["OMP_NUM_THREADS"] = "1", ["MKL_NUM_THREADS"] = "1" },
            });
}
