using System.Diagnostics;

namespace EegFoundation.Tests.Support;

/// <summary>Runs the command line in a process of its own.</summary>
internal sealed record Eegfm(int ExitCode, string Output, string Errors)
{
    public static Process Start(params string[] arguments) => Process.Start(
        new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "eegfm.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });

    public static Eegfm Run(params string[] arguments)
    {
        using var process = Start(arguments);
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new Eegfm(process.ExitCode, output, errors.Result);
    }

    /// <summary>The standard output of a command that must succeed.</summary>
    public static string Succeed(params string[] arguments)
    {
        var result = Run(arguments);
        Assert.True(result.ExitCode == 0, result.Errors);
        return result.Output;
    }
}
