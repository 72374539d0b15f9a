using System.Globalization;
using EegFoundation.Runtime;

namespace EegFoundation.Mpi;

/// <summary>What a launcher tells a process of its job, through the environment.</summary>
/// <param name="Libraries">The libraries to try, in order.</param>
/// <param name="Rank">This process's number, if the launcher gives it.</param>
/// <param name="Size">The number of processes, if the launcher gives it.</param>
internal sealed record MpiLaunch(IReadOnlyList<string> Libraries, int? Rank, int? Size)
{
    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.so"],
        Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi.so"];

    /// <summary>Null for a process that is alone: without a launcher, or as the only task of one.</summary>
    public static MpiLaunch? Read(Func<string, string?> environment)
    {
        int? Number(string name) => int.TryParse(environment(name), CultureInfo.InvariantCulture, out var value) ? value : null;

        // PMIx gives no size. Slurm gives that of the step, which may be smaller than the allocation.
        var slurmTasks = Number("SLURM_STEP_NUM_TASKS") ?? Number("SLURM_NTASKS");
        var launch =
            Number("OMPI_COMM_WORLD_SIZE") is { } size ? new MpiLaunch(OpenMpi, Number("OMPI_COMM_WORLD_RANK"), size)
            : Number("PMI_RANK") is { } rank ? new MpiLaunch(Mpich, rank, Number("PMI_SIZE") ?? slurmTasks)
            : Number("PMIX_RANK") is { } pmixRank ? new MpiLaunch(OpenMpi, pmixRank, slurmTasks)
            : null;
        return launch is null or { Size: 1, Rank: null or 0 } ? null
            : environment("EEGFM_MPI_LIBRARY") is { Length: > 0 } given ? launch with { Libraries = [given] }
            : launch;
    }

    /// <summary>Under another MPI's launcher, each process would take itself for a whole job, in the same folder.</summary>
    public void Check(int libraryRank, int librarySize)
    {
        var conflict =
            Size is { } size && size != librarySize ? $"{size} ranks were started, but the MPI library sees {librarySize}"
            : Rank >= librarySize ? $"This process was started as rank {Rank}, but the MPI library takes it for {libraryRank}"
            : null;
        if (conflict is not null)
        {
            throw new EegFoundationException($"{conflict}. Set EEGFM_MPI_LIBRARY to the launcher's library.");
        }
    }
}
