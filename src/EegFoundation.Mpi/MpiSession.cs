using EegFoundation.Runtime;

namespace EegFoundation.Mpi;

/// <summary>This process's part in an MPI job. A process that is alone, even under a launcher, loads nothing.</summary>
public sealed class MpiSession : IDisposable
{
    private MpiCommunicator? communicator;

    private MpiSession(MpiCommunicator? communicator) =>
        (this.communicator, Rank, Size) = (communicator, communicator?.Rank ?? 0, communicator?.Size ?? 1);

    /// <summary>This process's number, from 0. Only rank 0 writes a run's files.</summary>
    public int Rank { get; }

    /// <summary>The number of processes.</summary>
    public int Size { get; }

    /// <summary>
    /// Starts MPI, once in a process, with the library of the launcher that started it, or the one that <c>EEGFM_MPI_LIBRARY</c>
    /// names.
    /// </summary>
    public static MpiSession Start()
    {
        if (MpiLaunch.Read(Environment.GetEnvironmentVariable) is not { } launch)
        {
            return new MpiSession(null);
        }

        var library = new MpiLibrary(launch.Libraries);
        launch.Check(library.Rank, library.Size);
        return new MpiSession(new MpiCommunicator(library));
    }

    /// <summary>
    /// The context in which preparing and pretraining are shared among the ranks, which must all make the same calls. Ranks on
    /// one machine share its threads, and only rank 0 reports.
    /// </summary>
    public RunContext Join(RunContext context) =>
        communicator is null
            ? context
            : context with
            {
                Communicator = communicator,
                Threads = Math.Max(1, context.Threads / communicator.LocalSize),
                Progress = Rank == 0 ? context.Progress : null,
                Warn = Rank == 0 ? context.Warn : _ => { },
            };

    /// <summary>Leaves the job. Ranks that still need this one get an error, and do not wait.</summary>
    public void Dispose() => Leave(failed: false);

    /// <summary>The same; false if rank 0 failed as well and reports for all.</summary>
    internal bool Leave(bool failed) => Interlocked.Exchange(ref communicator, null)?.Leave(failed) != true || Rank == 0;
}
