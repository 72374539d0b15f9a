using EegFoundation.Mpi;
using EegFoundation.Runtime;

namespace EegFoundation.Tests.Runtime;

public sealed class MpiLaunchTests
{
    [Theory]
    [InlineData("SLURM_NTASKS=4")]
    [InlineData("PMIX_RANK=0 SLURM_NTASKS=1")]
    [InlineData("PMIX_RANK=0 SLURM_STEP_NUM_TASKS=1 SLURM_NTASKS=8")]
    [InlineData("PMI_RANK=0 PMI_SIZE=1 EEGFM_MPI_LIBRARY=absent.so")]
    [InlineData("OMPI_COMM_WORLD_SIZE=1 PMIX_RANK=0 SLURM_NTASKS=8")]
    public void A_process_that_is_alone_needs_no_mpi(string environment) => Assert.Null(Read(environment));

    [Theory]
    [InlineData("PMIX_RANK=0 SLURM_STEP_NUM_TASKS=2 SLURM_NTASKS=8", 0)]
    [InlineData("PMIX_RANK=1", 1)]
    [InlineData("PMI_RANK=1 PMI_SIZE=2 SLURM_STEP_NUM_TASKS=1", 1)]
    [InlineData("OMPI_COMM_WORLD_SIZE=2 PMIX_RANK=0 SLURM_NTASKS=1", 0)]
    public void A_library_that_does_not_see_the_job_is_refused(string environment, int rank)
    {
        var launch = Read(environment);

        launch.Check(rank, librarySize: 2);
        Assert.Throws<EegFoundationException>(() => launch.Check(0, librarySize: 1));
    }

    private static MpiLaunch Read(string environment) =>
        MpiLaunch.Read(
            environment
                .Split(' ')
                .Select(pair => pair.Split('='))
                .ToDictionary(pair => pair[0], pair => pair[1])
                .GetValueOrDefault);
}
