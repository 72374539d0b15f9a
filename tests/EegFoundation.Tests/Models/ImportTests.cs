using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using EegFoundation.Models;
using EegFoundation.Models.Importing;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Models;

public sealed class ImportTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly IDisposable scope = NewDisposeScope();
    private readonly List<string> warnings = [];

    public static MatrixTheoryData<string, string> Layouts => new(["BIOT", "CBraMod", "LaBraM"], ["checkpoint", "braindecode"]);

    public void Dispose()
    {
        scope.Dispose();
        folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(Layouts))]
    public void Both_layouts_give_the_authors_tokens_and_embeddings(string name, string layout)
    {
        using var model = Import(Checkpoint(name, layout));

        Assert.Equal(Channels(name), model.Encoder.Input.Montage);
        AssertNear(Stored(name, "tokens").reshape(2, -1, model.Encoder.Width), model.Encoder.Tokens(Stored(name, "input")));
        AssertNear(Stored(name, "embedding"), model.Encoder.Embed(Stored(name, "input")));
        Assert.Equal((2, "imported"), (model.Config.FormatVersion, model.Config.Task));
    }

    // Both models tell channels apart by their rows alone, so their order cannot matter.
    [Theory]
    [InlineData("BIOT")]
    [InlineData("LaBraM")]
    public void Channels_keep_their_rows_in_another_order_and_spelling(string name)
    {
        using var model = Import(Checkpoint(name), [.. Channels(name).Select(channel => channel.ToLowerInvariant()).Reverse()]);
        AssertNear(Stored(name, "embedding"), model.Encoder.Embed(Stored(name, "input").flip(1)));
    }

    [Fact]
    public void An_old_name_takes_its_own_row()
    {
        var tensors = CheckpointFile.Read(Checkpoint("LaBraM"));
        var table = tensors["student.pos_embed"][0];
        table[89].copy_(table[38]); // T3 gets the row of T7, which is then cleared
        table[38].zero_();

        using var model = Import(Save(tensors), [.. Channels("LaBraM").Select(channel => channel == "T7" ? "T3" : channel)]);
        AssertNear(Stored("LaBraM", "embedding"), model.Encoder.Embed(Stored("LaBraM", "input")));
    }

    [Fact]
    public void Depth_and_tables_are_read_from_a_wrapped_fine_tuned_model()
    {
        var tensors = CheckpointFile.Read(Checkpoint("BIOT"));
        foreach (var (key, value) in tensors.Where(entry => entry.Key.Contains("layers.layers.1.")).ToList())
        {
            // A third layer that adds nothing.
            tensors[key.Replace("layers.layers.1.", "layers.layers.2.")] = zeros_like(value);
        }

        tensors["channel_tokens.weight"] = tensors["channel_tokens.weight"].narrow(0, 0, 16);
        tensors["positional_encoding.pe"] = tensors["positional_encoding.pe"].narrow(1, 0, 9);
        tensors = tensors.ToDictionary(entry => $"module.biot.{entry.Key}", entry => entry.Value);
        tensors["module.classifier.clshead.1.weight"] = ones(2, 256);

        using var model = Import(Save(tensors));

        Assert.Equal((3, 1000), (model.Encoder.Depth, model.Encoder.Input.Samples));
        AssertNear(Stored("BIOT", "embedding"), model.Encoder.Embed(Stored("BIOT", "input")));
        Assert.Contains("'module.classifier.clshead.1.weight'", Assert.Single(warnings));
    }

    [Fact]
    public void A_table_of_BIOT_that_is_not_the_authors_is_told()
    {
        var tensors = CheckpointFile.Read(Checkpoint("BIOT"));
        tensors["channel_tokens.weight"] = tensors["channel_tokens.weight"].narrow(0, 0, 2);

        using var model = Import(Save(tensors));

        Assert.Contains("its table has 2 channels", Assert.Single(warnings));
    }

    [Theory]
    [InlineData("extra", "student.blocks.0.attn.q_bias", "no place for")]
    [InlineData("missing", "student.blocks.1.attn.proj.bias", "lacks")]
    [InlineData("missing", "student.blocks.0.mlp.fc1.weight", "lacks")]
    [InlineData("missing", "student.blocks.1.gamma_2", "lacks")]
    [InlineData("shape", "student.blocks.1.gamma_1", "needs [200]")]
    [InlineData("nan", "student.blocks.1.gamma_1", "finite")]
    public void A_tensor_that_does_not_fit_is_refused_by_name(string fault, string key, string cause)
    {
        var tensors = CheckpointFile.Read(Checkpoint("LaBraM"));
        tensors[key] = fault == "nan" ? full([200], float.NaN) : ones(1);
        tensors.Remove(fault == "missing" ? key : "");

        var message = Tiny.Refusal(() => Import(Save(tensors)));

        Assert.All([folder["changed.safetensors"], $"'{key}'", cause], part => Assert.Contains(part, message));
        Assert.False(Directory.Exists(folder["imported"]));
    }

    [Fact]
    public void Other_networks_channels_and_used_folders_are_refused()
    {
        Assert.Contains("'conv.weight'", Tiny.Refusal(() => Import(Save(new() { ["conv.weight"] = ones(2) }))));
        Assert.Contains("no embedding for Cz", Tiny.Refusal(() => Import(Checkpoint("BIOT"), ["FP1-F7", "Cz"])));
        Assert.Contains("twice", Tiny.Refusal(() => Import(Checkpoint("CBraMod"), ["Cz", "CZ"])));

        var notes = folder.Write("imported/notes.txt", "mine");
        Assert.Contains("not overwritten", Tiny.Refusal(() => Import(Checkpoint("CBraMod"))));
        Assert.Equal([notes], Directory.GetFiles(folder["imported"]));
    }

    [Theory]
    [InlineData("EEG-SHHS+PREST-18-channels.ckpt", false)]
    [InlineData("EEG-six-datasets-18-channels.ckpt", true)]
    [InlineData("renamed.ckpt", true)]
    [InlineData("biot-pretrained-shhs-prest-18chs/model.safetensors", false)]
    [InlineData("prestored/model.safetensors", true)]
    public void The_corpora_of_BIOT_follow_the_files_name(string name, bool hasSeizures)
    {
        var corpora = new BiotImport().Corpora(new MatchedTensors(CheckpointFile.Read(Checkpoint("BIOT"))), name);
        Assert.Equal((true, hasSeizures), (corpora.Contains("SHHS"), corpora.Contains("CHB-MIT")));
    }

    private static JsonNode Facts(string name) =>
        JsonNode.Parse(File.ReadAllText(TestPaths.Shared($"checkpoints/{name}/facts.json")));

    private static string Checkpoint(string name, string layout = "checkpoint") =>
        TestPaths.Shared($"checkpoints/{name}/{Facts(name)["files"][layout]}");

    private static string[] Channels(string name) => [.. Facts(name)["channels"].AsArray().Select(channel => (string)channel)];

    private static Tensor Stored(string name, string array)
    {
        long[] shape = [.. Facts(name)["array_shapes"][$"{array}.npy"].AsArray().Select(size => (long)size)];
        var bytes = File.ReadAllBytes(TestPaths.Shared($"checkpoints/{name}/{array}.npy"));
        return tensor(MemoryMarshal.Cast<byte, float>(bytes.AsSpan(10 + BitConverter.ToUInt16(bytes, 8))).ToArray(), shape);
    }

    private static void AssertNear(Tensor expected, Tensor found)
    {
        Assert.Equal(expected.shape, found.shape);
        Assert.InRange((expected - found).abs().max().item<float>(), 0, 1e-4);
    }

    private string Save(Dictionary<string, Tensor> tensors)
    {
        SafeTensors.Write(folder["changed.safetensors"], tensors, new Dictionary<string, string>());
        return folder["changed.safetensors"];
    }

    private EegModel Import(string checkpoint, string[] channels = null) =>
        EegModel.Import(checkpoint, folder["imported"], channels, Tiny.Context with { Warn = warnings.Add });
}
