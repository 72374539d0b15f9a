using System.Runtime.InteropServices;
using System.Text.Json;

namespace EegFoundation.Tests.Cli;

public sealed class CommandLineTests : IDisposable
{
    private static readonly string[] Quick =
    [
        "--config",
        Path.Combine(TestPaths.Root, "configs", "quick.yaml"),
        "--set",
        "training.steps=3",
        "--set",
        "training.batch_size=8",
        "--set",
        "monitors.times=0",
        "--set",
        "evaluation.budgets.shares=0.1",
    ];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_main_job_runs_and_a_new_process_gives_the_same_embeddings_and_scores()
    {
        var table = Eegfm.Succeed([
            "run",
            Tiny.Data,
            .. Quick,
            "--train-subjects",
            "sim001",
            "--test-subjects",
            "sim002",
            "--out",
            folder["run"],
        ]);
        Eegfm.Succeed("embed", Path.Combine(Tiny.Data, "sim002-PSG.edf"), "--model", folder["run"], "--out", folder["night.npy"]);
        Eegfm.Succeed("evaluate", Tiny.Data, "--model", folder["run"], "--out", folder["again"]);

        var results = JsonElement.Parse(File.ReadAllText(folder["run/results.json"]));
        Assert.Contains("bandpower", table);
        Assert.Equal(["W", "N1", "N2", "N3", "REM"], results.GetProperty("classes").Deserialize<string[]>());
        Assert.Equal(File.ReadAllText(folder["run/results.json"]), File.ReadAllText(folder["again/results.json"]));
        Assert.StartsWith("step,loss", File.ReadAllText(folder["run/metrics.csv"]));

        var night = ReadMatrix(folder["night.npy"]);
        Assert.NotEmpty(night);
        Assert.Equal(night, ReadMatrix(folder["run/embeddings.npy"])[^night.Length..]);
    }

    [Fact]
    public void Simulated_nights_are_inspected_prepared_and_pretrained_on()
    {
        Eegfm.Succeed("simulate", "--out", folder["data"], "--subjects", "2", "--hours", "0.1");
        var signal = JsonElement.Parse(Eegfm.Succeed("inspect", folder["data/sim001-PSG.edf"], "--json"));
        var stages = JsonElement.Parse(Eegfm.Succeed("inspect", folder["data/sim001-Hypnogram.edf"], "--json"));
        var summary = Eegfm.Succeed(["prepare", folder["data"], .. Quick, "--out", folder["store"]]);
        Eegfm.Succeed(["pretrain", folder["store"], .. Quick, "--out", folder["run"]]);

        Assert.Equal(360 * 128, signal.GetProperty("channels")[0].GetProperty("sample_count").GetInt32());
        Assert.Equal(12, stages.GetProperty("stage_counts").EnumerateObject().Sum(stage => stage.Value.GetInt32()));
        Assert.Contains("2 recordings of 2 subjects, 0.2 hours", summary);
        Assert.Contains("channels: C3-M2, C4-M1\n", summary);
        Assert.True(File.Exists(folder["run/model/model.safetensors"]));
    }

    [Fact]
    public void A_task_and_an_encoder_from_a_users_assembly_run_from_a_config()
    {
        string[] run =
        [
            "run",
            Tiny.Store.Folder,
            "--config",
            Path.Combine(AppContext.BaseDirectory, "vicreg.yaml"),
            "--out",
            folder["run"],
            "--set",
            "encoder={type: perceptron, width: 8}",
            "--set",
            "training.steps=20",
            "--set",
            "monitors.times=0",
        ];

        Assert.Contains("--plugin", Eegfm.Run(run).Errors);
        Assert.Contains(
            "pretrained",
            Eegfm.Succeed([.. run, "--plugin", Path.Combine(AppContext.BaseDirectory, "CustomPretextTask.dll")]));
        Assert.Contains("\"type\": \"perceptron\"", File.ReadAllText(folder["run/model/config.json"]));
    }

    [Theory]
    [InlineData("text", "", "night.edf")]
    [InlineData("empty", "", "no recordings")]
    [InlineData("nights", "--set data.channels=O1-M2", "O1-M2")]
    [InlineData("nights", "--set training.stepz=3", "'training.steps'")]
    [InlineData("nights", "--test-subjects nobody", "no subject 'nobody'")]
    [InlineData("nights", "--device cuda:63", "CUDA")]
    public void Bad_input_gets_one_message_before_any_training(string data, string flags, string expected)
    {
        Directory.CreateDirectory(folder["empty"]);
        Directory.CreateDirectory(folder["text"]);
        File.WriteAllText(folder["text/night.edf"], string.Concat(Enumerable.Repeat("not a recording\n", 40)));

        var result = Eegfm.Run([
            "run",
            data == "nights" ? Tiny.Data : folder[data],
            .. Quick,
            "--out",
            folder["run"],
            .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries),
        ]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(
            expected,
            Assert.Single(result.Errors.Trim().Split('\n'), line => !line.StartsWith("prepare ", StringComparison.Ordinal)));
        Assert.False(File.Exists(folder["run/metrics.csv"]));
    }

    [Theory]
    [InlineData("train")]
    [InlineData("run data --out run")]
    [InlineData("simulate --out data --hours many")]
    public void Wrong_usage_exits_with_2(string arguments) => Assert.Equal(2, Eegfm.Run(arguments.Split(' ')).ExitCode);

    [Theory]
    [InlineData("--help", false)]
    [InlineData("inspect", false)]
    [InlineData("describe", true)]
    public void Only_commands_with_tensors_load_libtorch(string command, bool loads)
    {
        string[] arguments = command switch
        {
            "inspect" => [Path.Combine(Tiny.Data, "sim001-Hypnogram.edf")],
            "describe" => Quick,
            _ => [],
        };
        Assert.Equal(
            loads,
            Eegfm.RunProgram(["env", "LD_DEBUG=files", .. Eegfm.Command, command, .. arguments]).Errors.Contains("libtorch"));
    }

    private static float[] ReadMatrix(string path) =>
        MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(path).AsSpan(128)).ToArray();
}
