using EegFoundation.Runtime;

namespace EegFoundation.Mpi;

/// <summary>This process's part in an MPI job. Outside a launcher it is a job of one process, and loads nothing.</summary>
public sealed class MpiSession : IDisposable
{
    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.so"],
        Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi.so"];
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
        static string? Variable(params string[] names) =>
            names.Select(Environment.GetEnvironmentVariable).FirstOrDefault(value => value is { Length: > 0 });
        var names =
            Variable("OMPI_COMM_WORLD_SIZE") is not null ? OpenMpi
            : Variable("PMI_RANK") is not null ? Mpich
            : Variable("PMIX_RANK") is not null ? OpenMpi
            : null;
        if (names is null)
        {
            return new MpiSession(null);
        }

        var library = new MpiLibrary(Variable("EEGFM_MPI_LIBRARY") is { } given ? [given] : names);

        // Under another MPI's launcher, each process would take itself for a whole job and write to the same folder.
        return Variable("OMPI_COMM_WORLD_SIZE", "PMI_SIZE") is { } launched && launched != $"{library.Size}"
            ? throw new EegFoundationException(
                $"{launched} ranks were started, but the MPI library sees {library.Size}. Set EEGFM_MPI_LIBRARY to the "
                    + "launcher's library."
            )
            : new MpiSession(new MpiCommunicator(library));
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
