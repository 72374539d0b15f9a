using EegFoundation.Datasets;

namespace EegFoundation.Tests.Cli;

public sealed class KilledPrepareTests
{
    [Fact]
    public void A_killed_prepare_keeps_what_was_finished_and_ends_with_the_same_store()
    {
        using var folder = new TempFolder();
        string[] command =
        [
            "prepare",
            Tiny.Data,
            "--config",
            Path.Combine(TestPaths.Root, "configs", "quick.yaml"),
            "--out",
            folder.Path,
        ];
        Dictionary<string, DateTime> Files(string pattern) =>
            Directory
                .GetFiles(folder.Path, pattern, SearchOption.AllDirectories)
                .ToDictionary(path => path, File.GetLastWriteTimeUtc);
        for (var samples = 2; samples <= 3; samples++)
        {
            using var process = Eegfm.Start(command);
            SpinWait.SpinUntil(() => process.HasExited || Files("*.npy*").Count >= samples, TimeSpan.FromMinutes(1));
            process.Kill();
            process.WaitForExit();
        }
        var finished = Files("*.npy").Where(file => File.Exists(Path.ChangeExtension(file.Key, ".json"))).ToList();

        Eegfm.Succeed(command);

        Assert.NotEmpty(finished);
        Assert.Empty(finished.Except(Files("*.npy")));
        Assert.Empty(Files("*.partial"));
        Assert.All(Files("*.npy").Keys, path =>
            Assert.Equal(
                File.ReadAllBytes(Path.Combine(Tiny.Store.Folder, "recordings", Path.GetFileName(path))),
                File.ReadAllBytes(path)));
        Assert.Equal(Tiny.Store.Subjects, Store.Open(folder.Path).Subjects);
    }
}
