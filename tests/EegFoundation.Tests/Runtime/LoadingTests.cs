using EegFoundation.Runtime;

namespace EegFoundation.Tests.Runtime;

public sealed class LoadingTests : IDisposable
{
    private readonly TempFolder folder = new();

    [Theory]
    [InlineData("version.py", "__all__ = ['__version__']\n__version__ = '2.10.0+cu128'\ncuda = '12.8'", null)]
    [InlineData("build-version", "2.10.1+cpu\n", null)]
    [InlineData("version.py", "__version__ = '1.13.0a0'", "libtorch 1.13.0")]
    [InlineData("build-version", "2.1.0+cu121\n", "libtorch 2.1.0")]
    [InlineData("build-version", "2.11.0\n", "libtorch 2.11.0")]
    public void A_users_libtorch_must_be_of_our_release(string file, string text, string? refusal)
    {
        folder.Write(file, text);
        folder.Write(Path.Combine("lib", NativeFiles.NameOf("torch_cpu")), "");

        Assert.All([folder.Path, folder["lib"]], given =>
        {
            if (refusal is null)
            {
                Assert.Equal(folder["lib"], UserLibtorch.Locate(given));
            }
            else
            {
                Assert.Contains(refusal, Assert.Throws<EegFoundationException>(() => UserLibtorch.Locate(given)).Message);
            }
        });
    }

    [Fact]
    public void The_loaded_libtorch_tells_its_version()
    {
        NativeLoader.Require();
        Assert.Equal(new Version(2, 10, 0), UserLibtorch.VersionOf(NativeLoader.Libtorch));
    }

    [Theory]
    [InlineData("/lib64/libstdc++.so.6: version `GLIBCXX_3.4.26' not found (required by x)", "2.28", "this system has 2.28")]
    [InlineData("/lib64/libm.so.6: version `GLIBC_2.29' not found (required by x)", "2.28", "Apptainer")]
    [InlineData("/c/libstdc++.so.6: version `GLIBCXX_3.4.29' not found", "2.34", "/c/libstdc++.so.6: lacks GLIBCXX_3.4.29")]
    [InlineData("Library not loaded: /opt/homebrew/opt/libomp/lib/libomp.dylib", null, "brew install libomp")]
    [InlineData("The specified module could not be found. (0x8007007E)", null, "Visual C++")]
    [InlineData("libcudnn.so.9: cannot open shared object file", "2.36", "cannot be loaded: libcudnn.so.9")]
    public void A_failed_load_says_what_to_do(string reason, string? glibc, string advice) =>
        Assert.Contains(
            advice,
            NativeFaults.Explain("file", $"Unable to load.\n{reason}\n", glibc is null ? null : Version.Parse(glibc)));

    [Fact]
    public void A_file_that_is_open_for_a_moment_is_replaced_after_it()
    {
        var attempts = 0;
        void Move()
        {
            if (++attempts < 3)
            {
                throw new IOException("It is in use.", unchecked((int)0x80070020));
            }
        }

        AtomicFile.MoveWhenFree(Move, retries: 2);
        Assert.Equal(3, attempts);

        attempts = 0;
        Assert.Contains("close it", Assert.Throws<IOException>(() => AtomicFile.MoveWhenFree(Move, retries: 1)).Message);
    }

    [Fact]
    public void The_log_of_a_running_job_can_be_read()
    {
        using var log = new EegFoundation.Training.MetricsLog(folder.Path, ["loss"], stepsDone: 0);
        log.Write(1, new Dictionary<string, double> { ["loss"] = 0.5 });

        Assert.Equal(0.5, Assert.Single(EegFoundation.Training.MetricsLog.Read(folder.Path))["loss"]);
    }

    public void Dispose() => folder.Dispose();
}
