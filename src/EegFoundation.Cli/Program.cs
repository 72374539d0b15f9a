using System.CommandLine;
using System.Runtime.InteropServices;
using EegFoundation.Cli;
using EegFoundation.Cli.Commands;
using EegFoundation.Runtime;

const int Failure = 1,
    WrongUsage = 2;

var root = AllCommands.Create();
var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0)
{
    var command = parsed.CommandResult.Command == root ? "eegfm" : $"eegfm {parsed.CommandResult.Command.Name}";
    Console.Error.WriteLine($"error: {string.Join(" ", parsed.Errors.Select(error => error.Message))} See '{command} --help'.");
    return WrongUsage;
}

// The first signal lets the step finish and save; a second one ends the process at once.
using var stop = new CancellationTokenSource();
void OnSignal(PosixSignalContext signal)
{
    signal.Cancel = !stop.IsCancellationRequested;
    stop.Cancel();
}

using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnSignal);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, OnSignal);
try
{
    var invocation = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
    var code = await parsed.InvokeAsync(invocation, stop.Token);
    Job.Leave(null);
    return code;
}
catch (OperationCanceledException)
{
    Job.Leave("stopped: the same command carries on from what was saved.");
    return Failure;
}
catch (Exception error) when (Environment.GetEnvironmentVariable("EEGFM_DEBUG") != "1")
{
    // libtorch appends its own stack to a message.
    Job.Leave(error is EegFoundationException or IOException or UnauthorizedAccessException
            ? $"error: {error.Message}"
            : $"error: {error.GetBaseException().Message.Split("\nException raised from")[0]} (Set EEGFM_DEBUG=1 to see where.)");
    return Failure;
}
