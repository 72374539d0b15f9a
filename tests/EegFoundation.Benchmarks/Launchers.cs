namespace EegFoundation.Benchmarks;

internal static class Launchers
{
    /// <summary>The words that start two ranks of Debian's "openmpi" or "mpich", on shared memory and loopback alone.</summary>
    public static string[] Two(string launcher) =>
        (
            launcher == "mpich"
                ? "env UCX_TLS=sm,self mpirun.mpich -launcher fork -hosts 127.0.0.1 -localhost 127.0.0.1 -n 2"
                : "mpirun.openmpi --allow-run-as-root --oversubscribe --quiet --mca pml ob1 --mca btl self,vader "
                    + "--mca oob_tcp_if_include lo -n 2"
        ).Split(' ');
}
