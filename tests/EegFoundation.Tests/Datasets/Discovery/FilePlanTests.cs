using System.Text.Json.Nodes;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Discovery;
using EegFoundation.Recordings;

namespace EegFoundation.Tests.Datasets.Discovery;

public sealed class FilePlanTests : IDisposable
{
    private const string Key = "annex/objects/Xx/Yy/MD5E-s9--0a.edf";
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Prepare_and_inspect_account_for_every_file_alike()
    {
        var expected = new Dictionary<string, string>
        {
            [".hidden.txt"] = "hidden",
            ["README.txt"] = "other",
            ["a.edf"] = "recording",
            ["a.png"] = "other",
            ["a.txt"] = "label_file",
            ["a_scoring.xlsx"] = "unreadable_label_file",
            ["b.cnt"] = "unreadable_format",
            ["c.txt"] = "unpaired_label_file",
            ["d.edf"] = "unusable_recording",
            ["d.txt"] = "of_left_out_recording",
            ["dataset_description.json"] = "bids_metadata",
            ["derivatives/x/e.edf"] = "bids_not_raw",
        };
        Layout.Write(folder, [.. expected.Keys.Select(name => $"data/{name}")]);
        folder.Write("data/d.edf", "<html>Log in</html>");

        var shown = JsonNode.Parse(Eegfm.Succeed("inspect", folder["data"], "--json"))["files"].AsArray();
        Assert.Equal(expected.Count, Directory.GetFiles(folder.Path, "*", SearchOption.AllDirectories).Length);
        var summary = Store.Prepare(folder["data"], folder["store"], context: Tiny.Context).Summarize();

        Assert.Equal(expected, shown.ToDictionary(file => (string)file["path"], file => (string)file["reason"]));
        var listed = File.ReadLines(folder["store/files.csv"]).Skip(1).Select(line => line.Split(','));
        Assert.Equal(expected, listed.ToDictionary(cells => cells[0], cells => cells[2]));
        Assert.Contains("\n  2 left out, not recognised as a recording or a label file: README.txt, a.png", summary);
        Assert.Contains("labels: W 1, N1 0, N2 1", summary);
    }

    [Fact]
    public void A_duplicate_is_counted_as_one()
    {
        Layout.Write(folder, "data/a.edf");
        File.Copy(folder["data/a.edf"], folder["data/b.edf"]);
        Assert.Equal(
            ["1 used as a recording", "1 left out, a duplicate of another recording: b.edf"],
            Store.Prepare(folder["data"], folder["store"], context: Tiny.Context).FileCounts);
    }

    [Theory]
    [InlineData("a.edf", $"/{Key}\n")]
    [InlineData("a.edf", $"../../.git/{Key}")]
    [InlineData("a.edf", null)]
    [InlineData("a_events.tsv", $"/{Key}\n")]
    [InlineData("a_events.tsv", null)]
    public void A_git_annex_pointer_or_link_is_named_with_the_command_that_fetches_it(string name, string? pointer)
    {
        Assert.SkipWhen(pointer is null && OperatingSystem.IsWindows(), "making links needs a privilege");
        Layout.Write(folder, "data/a.edf");
        File.Delete(folder[$"data/{name}"]);
        if (pointer is null)
        {
            File.CreateSymbolicLink(folder[$"data/{name}"], $"../.git/{Key}");
        }
        else
        {
            folder.Write($"data/{name}", pointer);
        }

        Assert.Contains(
            $"git annex get {name}",
            Tiny.Refusal(() => Store.Prepare(folder["data"], folder["store"], context: Tiny.Context)));
    }

    [Fact]
    public void A_pointer_is_never_read_as_BrainVision_samples()
    {
        var header = folder.Write(
            "a.vhdr",
            "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=a.eeg\nNumberOfChannels=1\n"
                + "SamplingInterval=10000\n[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\nCh1=Cz,,1,uV\n");
        folder.Write("a.eeg", $"/{Key}");
        Assert.Contains("git annex get a.eeg", Tiny.Refusal(() => Recording.Open(header)));

        folder.Write("a.eeg", "0123");
        Assert.Equal([FileUse.Part, FileUse.Recording], RecordingFinder.Plan(folder.Path, new(), Assert.Fail).Files.Select(Use));
    }

    [Fact]
    public void Spellings_that_look_alike_in_a_manifest_are_named()
    {
        Layout.Write(folder, "\u00E9.edf", "b.edf");
        var manifest = folder.Write("list.csv", "path,subject,dataset\ne\u0301.edf,Zo\u00EB,lab\nb.edf,Zoe\u0308,LAB.\n");
        var warnings = new List<string>();

        RecordingFinder.Find(manifest, warnings.Add);

        Assert.Contains("in the column subject", warnings[0]);
        Assert.Contains("'lab' and 'LAB.' count as different", warnings[1]);

        // Some file systems find a file under either form.
        Assert.Equal(!File.Exists(folder["e\u0301.edf"]), warnings.Exists(warning => warning.Contains("copy its name")));
    }

    private static FileUse Use(PlannedFile file) => file.Use;
}
