namespace EegFoundation.Runtime;

/// <summary>Where a long call runs, and how it reports and is stopped. None of it changes what is computed.</summary>
public sealed record RunContext
{
    /// <summary><c>auto</c> (the default: CUDA if there is any), <c>cpu</c>, <c>cuda</c> or <c>cuda:N</c>.</summary>
    public string Device { get; init; } = "auto";

    /// <summary>Threads for preparing recordings; by default one a core. torch keeps its own, process-wide count.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Receives progress; by default nobody does.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>Receives warnings; by default they go to standard error.</summary>
    public Action<string> Warn { get; init; } = message => Console.Error.WriteLine($"warning: {message}");

    /// <summary>Stops the call with an <see cref="OperationCanceledException"/>. Training saves a checkpoint first.</summary>
    public CancellationToken Cancellation { get; init; }

    internal Communicator Communicator { get; init; } = Communicator.OneProcess;

    /// <summary>For work that this process does by itself, on the device that it has in the job.</summary>
    internal RunContext Alone() => this with { Device = Devices.Resolve(this).ToString(), Communicator = Communicator.OneProcess };

    /// <summary>A context that shows progress and warnings on standard error, as plain lines when that is no terminal.</summary>
    public static RunContext ForConsole()
    {
        var reporter = new ConsoleReporter(Console.Error, !Console.IsErrorRedirected);
        return new RunContext { Progress = reporter, Warn = reporter.Warn };
    }
}
