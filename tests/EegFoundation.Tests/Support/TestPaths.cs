// torch's random state and its count of live tensors are process-wide, so tests run one at a time.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace EegFoundation.Tests.Support;

internal static class TestPaths
{
    public static string Root { get; } = FindRoot();

    /// <summary>Whether tests write the files that they otherwise only compare with the code.</summary>
    public static bool Updates => Environment.GetEnvironmentVariable("EEGFM_UPDATE") == "1";

    /// <summary>A path under the real data beside the checkout; skips the test where that data is absent.</summary>
    public static string Shared(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data", relative));
        Assert.SkipUnless(Path.Exists(path), $"needs ../shared/data/{relative}, which is not part of the repository");
        return path;
    }

    /// <summary>A file that sits beside the tests' source, such as stored reference values.</summary>
    public static string Fixture(string relative) => Path.Combine(Root, "tests", "EegFoundation.Tests", relative);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EegFoundation.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
