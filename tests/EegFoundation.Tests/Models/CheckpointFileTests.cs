using System.IO.Compression;
using System.Text.Json.Nodes;
using EegFoundation.Models.Importing;
using EegFoundation.Runtime;
using EegFoundation.Tests.Recordings;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Models;

public sealed class CheckpointFileTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("archive.pt")]
    [InlineData("protocol4.pt")]
    [InlineData("stream.pt")]
    public void Gives_the_values_that_PyTorch_saved(string name)
    {
        using var scope = NewDisposeScope();
        var (tensors, expected) = (CheckpointFile.Read(Fixture(name)), JsonNode.Parse(File.ReadAllText(Fixture("values.json"))));
        Assert.Equal(expected.AsObject().Select(entry => entry.Key), tensors.Keys);
        foreach (var (key, value) in expected.AsObject())
        {
            Assert.Equal(value["shape"].AsArray().Select(size => (long)size), tensors[key].shape);
            var found = tensors[key].flatten().to(float64);
            Assert.Equal(
                value["values"].AsArray().Select(number => (double)number),
                Enumerable.Range(0, (int)found.shape[0]).Select(index => found[index].item<double>()));
        }
    }

    [Fact]
    public void A_command_in_the_pickle_is_skipped_and_not_run()
    {
        using var scope = NewDisposeScope();
        Assert.Contains("system", File.ReadAllText(Fixture("command.pt")));
        Assert.Equal(["weight"], CheckpointFile.Read(Fixture("command.pt")).Keys);
        Assert.False(File.Exists("unpickled.txt"));
    }

    [Fact]
    public void The_weights_are_found_beside_settings_or_their_key_is_named()
    {
        using var scope = NewDisposeScope();
        Assert.Equal(["weight"], CheckpointFile.Read(Fixture("settings.pt")).Keys);
        Assert.Contains("lie under 'net'", Refusal(Fixture("elsewhere.pt")));
    }

    [Fact]
    public void Other_files_are_refused_with_the_reason()
    {
        Assert.Contains("state_dict()", Refusal(Fixture("module.pt")));
        Assert.Contains("Git LFS", Refusal(folder.Write("a.pth", "version https://git-lfs.github.com/spec/v1\n")));
        Assert.Contains("neither", Refusal(folder.Write("b.pth", "")));
        Assert.Contains("is a folder", Refusal(folder.Path));
    }

    [Fact]
    public void Nesting_and_expansion_are_bounded()
    {
        Assert.Contains("nested too deeply", Refusal(WithPickle([.. Enumerable.Repeat((byte)'(', 1000)])));
        Assert.Contains("far more data", Refusal(WithPickle(new byte[40 << 20])));

        // A dictionary that holds itself under "model".
        Assert.Empty(CheckpointFile.Read(WithPickle([.. "}q\0X\u0005\0\0\0modelh\0s."u8])));
    }

    [Fact]
    public void A_view_beyond_its_values_is_refused()
    {
        // The shape (4, 6) of the first tensor becomes (5, 6).
        var pickle = Pickle();
        pickle[pickle.AsSpan().IndexOf("K\u0004K\u0006"u8) + 1] = 5;
        Assert.Contains("'plain' do not fit", Refusal(WithPickle(pickle)));
    }

    [Theory]
    [InlineData("archive.pt")]
    [InlineData("stream.pt")]
    public void A_damaged_file_ends_well(string name)
    {
        File.Copy(Fixture(name), folder[name]);
        Mutations.EndWell(folder[name], () => Read(folder[name]));
    }

    // Inside a sound archive, since its checksums would otherwise stop most damage before the pickle is read.
    [Fact]
    public void A_damaged_pickle_ends_well()
    {
        File.WriteAllBytes(folder["data.pkl"], Pickle());
        Mutations.EndWell(folder["data.pkl"], () => Read(WithPickle(File.ReadAllBytes(folder["data.pkl"]))));
    }

    private static string Fixture(string name) => TestPaths.Fixture($"Models/Checkpoints/{name}");

    private static void Read(string path)
    {
        using var scope = NewDisposeScope();
        CheckpointFile.Read(path);
    }

    private static string Refusal(string path)
    {
        var message = Assert.Throws<EegFoundationException>(() => Read(path)).Message;
        Assert.StartsWith(path, message);
        return message;
    }

    private static byte[] Pickle()
    {
        using var archive = ZipFile.OpenRead(Fixture("archive.pt"));
        using var bytes = new MemoryStream();
        archive.GetEntry("archive/data.pkl").Open().CopyTo(bytes);
        return bytes.ToArray();
    }

    private string WithPickle(byte[] pickle)
    {
        File.Copy(Fixture("archive.pt"), folder["changed.pt"], overwrite: true);
        using var archive = ZipFile.Open(folder["changed.pt"], ZipArchiveMode.Update);
        archive.GetEntry("archive/data.pkl").Delete();
        using var content = archive.CreateEntry("archive/data.pkl").Open();
        content.Write(pickle);
        return folder["changed.pt"];
    }
}
