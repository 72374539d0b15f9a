namespace EegFoundation.Tests.Support;

internal static class Mpirun
{
    public static TheoryData<string> Launchers => ["openmpi", "mpich"];

    /// <summary>The words that start two ranks. It skips the test without that MPI.</summary>
    public static string[] Two(string launcher)
    {
        Assert.SkipUnless(
            (Environment.GetEnvironmentVariable("PATH") ?? "")
                .Split(Path.PathSeparator)
                .Any(folder => File.Exists(Path.Combine(folder, $"mpirun.{launcher}"))),
            $"needs mpirun.{launcher}, from Debian's package {(launcher == "mpich" ? "mpich" : "openmpi-bin")}");
        return Benchmarks.Launchers.Two(launcher);
    }
}
