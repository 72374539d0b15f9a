namespace EegFoundation.Tests.Support;

internal static class Mpirun
{
    public static TheoryData<string> Launchers => ["openmpi", "mpich"];

    /// <summary>
    /// The words that start two ranks, on shared memory and loopback alone. It skips the test without that MPI.
    /// </summary>
    public static string[] Two(string launcher)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, $"mpirun.{launcher}"))
            .FirstOrDefault(File.Exists);
        Assert.SkipWhen(
            path is null,
            $"needs mpirun.{launcher}, from Debian's package {(launcher == "mpich" ? "mpich" : "openmpi-bin")}");
        return launcher == "mpich"
            ? ["env", "UCX_TLS=sm,self", path, "-launcher", "fork", "-hosts", "127.0.0.1", "-localhost", "127.0.0.1", "-n", "2"]
            :
            [
                path,
                "--allow-run-as-root",
                "--oversubscribe",
                "--quiet",
                "--mca",
                "pml",
                "ob1",
                "--mca",
                "btl",
                "self,vader",
                "--mca",
                "oob_tcp_if_include",
                "lo",
                "-n",
                "2",
            ];
    }
}
