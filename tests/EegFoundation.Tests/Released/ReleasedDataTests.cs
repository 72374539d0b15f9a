using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Simulation;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Experiments;
using EegFoundation.Models;
using EegFoundation.Onnx;
using EegFoundation.PretextTasks;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using Microsoft.ML.OnnxRuntime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Released;

/// <summary>What each release wrote must open whole in this one. make.sh writes a release's folder.</summary>
public sealed class ReleasedDataTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<string> Releases => [.. ReleaseNames];

    /// <summary>The releases that have numbers as labels, and export.</summary>
    public static TheoryData<string> ReleasesAfterTheFirst => [.. ReleaseNames.Where(name => name != "0.1")];

    private static IEnumerable<string> ReleaseNames =>
        Directory.GetDirectories(TestPaths.Fixture("Released")).Select(Path.GetFileName);

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public void A_store_and_a_model_give_the_same_embeddings_and_results(string release)
    {
        var run = Copy(release);

        var result = Experiment.Evaluate(folder["run/store"], run, folder["again"], context: Tiny.Context);

        AssertSameEmbeddings(run, folder["again"]);
        Assert.Equal(EvaluationResult.Load(folder["run/results.json"]).ToString(), result.ToString());
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void A_checkpoint_resumes_to_the_same_model(string release)
    {
        var (run, steps) = (Copy(release), new List<long>());
        Directory.Delete(folder["run/model"], recursive: true);
        var progress = new OnProgress(report => steps.AddRange(report.Stage == "pretrain" ? [report.Done] : []));

        Experiment.Run(
            folder["run/store"],
            ExperimentConfig.Load(folder["run/config.yaml"]),
            run,
            Tiny.Context with
            {
                Progress = progress,
            });

        Assert.Equal([3, 4], steps);
        AssertSameEmbeddings(TestPaths.Fixture($"Released/{release}"), run);
    }

    [Fact]
    public void A_run_on_the_raw_folder_resumes_on_its_old_store_and_says_so_once()
    {
        var (run, warnings) = (Copy("0.1"), new List<string>());
        var index = File.ReadAllText(folder["run/store/store.json"]);
        var context = Tiny.Context with { Warn = warnings.Add };
        Directory.Delete(folder["run/model"], recursive: true);

        // Other samples under the same names stand for files that are now read in another way.
        SleepSimulator.Write(folder["nights"], new SimulationOptions { Subjects = 2, Hours = 0.25, Seed = 9 });
        Experiment.Run(folder["nights"], ExperimentConfig.Load(folder["run/config.yaml"]), run, context);
        Assert.Single(warnings, warning => warning.Contains("anew may correct labels or channels"));
        Experiment.Evaluate(folder["nights"], run, run, context: context);

        AssertSameEmbeddings(TestPaths.Fixture("Released/0.1"), run);
        Assert.Equal(index, File.ReadAllText(folder["run/store/store.json"]));
    }

    [Fact]
    public void Preparing_an_old_store_anew_replaces_its_recordings()
    {
        var config = ExperimentConfig.Load(Path.Combine(Copy("0.1"), "config.yaml"));
        var old = Directory.GetFiles(folder["run/store/recordings"]);
        SleepSimulator.Write(folder["nights"], new SimulationOptions { Subjects = 2, Hours = 0.25 });

        Store.Prepare(folder["nights"], folder["run/store"], config.Data, config.Preprocessing, Tiny.Context);

        Assert.DoesNotContain(old, File.Exists);
        Assert.Equal(2, Store.Open(folder["run/store"], null, Tiny.Context with { Warn = Assert.Fail }).Subjects.Count);
    }

    [Theory]
    [MemberData(nameof(Releases))]
    public void A_classifier_gives_the_same_probabilities(string release)
    {
        using var scope = NewDisposeScope();
        using var predictor = Predictor.Load(Copy(release), Tiny.Context);
        using var model = EegModel.Load(folder["run"], Tiny.Context);
        var night = Store.Open(folder["run/store"]).Recordings[1];

        var probabilities = predictor.Probabilities([.. WindowGrid.Tile(night, 30, 0).Usable], night.Samples(30), Tiny.Context);

        var saved = File.ReadLines(folder["run/predicted.csv"])
            .Skip(1)
            .Where(line => !line.Contains(SleepStages.Unscored))
            .SelectMany(line => line.Split(',')[3..]);
        Reference.AssertClose(
            tensor(saved.Select(cell => float.Parse(cell, CultureInfo.InvariantCulture)).ToArray()),
            tensor(probabilities.SelectMany(row => row).ToArray()),
            1e-4);
    }

    [Theory]
    [MemberData(nameof(ReleasesAfterTheFirst))]
    public void A_model_with_a_feature_layer_gives_the_same_embeddings_and_numeric_results(string release)
    {
        var run = Path.Combine(Copy(release), "numeric");

        var result = Experiment.Evaluate(folder["run/store"], run, folder["again"], context: Tiny.Context);

        AssertSameEmbeddings(run, folder["again"]);
        var saved = EvaluationResult.Load(Path.Combine(run, "results.json"));
        Assert.Equal(saved.Rows.Select(row => row.Features), result.Rows.Select(row => row.Features));
        Assert.All(
            saved.Rows.Zip(result.Rows),
            rows => Assert.Equal(rows.First.Regression.Rmse, rows.Second.Regression.Rmse, 1e-3));
    }

    [Theory]
    [MemberData(nameof(ReleasesAfterTheFirst))]
    public void A_regressor_gives_the_same_numbers(string release)
    {
        using var scope = NewDisposeScope();
        using var predictor = Predictor.Load(Path.Combine(Copy(release), "numeric"), Tiny.Context);
        var night = Store.Open(folder["run/store"]).Recordings[1];

        var numbers = predictor.Probabilities([.. WindowGrid.Tile(night, 30, 0).Usable], night.Samples(30), Tiny.Context);

        var saved = File.ReadLines(folder["run/numeric/predicted.csv"])
            .Skip(1)
            .Select(line => float.Parse(line.Split(',')[2], CultureInfo.InvariantCulture));
        Reference.AssertClose(tensor(saved.ToArray()), tensor(numbers.Select(row => row.Single()).ToArray()), 1e-4);
    }

    [Theory]
    [MemberData(nameof(ReleasesAfterTheFirst))]
    public void An_exported_file_reads_and_embeds_a_night_as_its_model_does(string release)
    {
        using var scope = NewDisposeScope();
        using var model = EegModel.Load(Copy(release), Tiny.Context);
        using var exported = OnnxModel.Load(folder["run/stager.onnx"], Tiny.Context);
        using var options = new RunOptions();
        var night = Path.Combine(Tiny.Data, "sim001-PSG.edf");

        var windows = exported.ReadWindows(night, context: Tiny.Context);
        using var input = OrtValue.CreateTensorValueFromMemory(windows.Signals[0], [1, windows.Channels.Count, windows.Samples]);
        using var outputs = exported.Session.Run(options, ["windows"], [input], ["embedding"]);

        Assert.Equal(["W", "N1", "N2", "N3", "REM"], exported.Classes);
        Reference.AssertClose(
            tensor(model.Embed(night, context: Tiny.Context).Vectors[0]),
            tensor(outputs[0].GetTensorDataAsSpan<float>().ToArray()),
            1e-4);
    }

    [Theory]
    [MemberData(nameof(ReleasesAfterTheFirst))]
    public void An_imported_model_keeps_its_embedding_its_preprocessing_and_its_corpora(string release)
    {
        using var scope = NewDisposeScope();
        var path = TestPaths.Fixture($"Released/{release}/imported");
        using var model = EegModel.Load(path, Tiny.Context);
        var expected = JsonNode.Parse(File.ReadAllText(Path.Combine(path, "expected.json")));
        Tensor Stored(string key) => tensor(expected[key].AsArray().Select(value => (float)value).ToArray());

        var windows = model.ReadWindows(Noise.Write(folder["a.edf"], ["C3", "C4", "M1", "M2"]), 10, context: Tiny.Context);

        Reference.AssertClose(Stored("embedding"), model.Encoder.Embed(Stored("window").view(1, 2, -1))[0], 1e-4);
        Assert.Equal(["C4-A1", "C3-A2"], windows.Channels);
        Assert.Equal(1, tensor(windows.Signals[0], [2, 2000])[0].abs().quantile(tensor(0.95f)).item<float>(), 1e-4);
        Assert.Contains("SHHS", model.Config.Published.Corpora);
    }

    [Theory]
    [InlineData("0.1", "store/store.json", 1)]
    [InlineData("0.2", "store/store.json", 2)]
    [InlineData("0.2", "model/config.json", 1)]
    [InlineData("0.2", "numeric/model/config.json", 2)]
    [InlineData("0.2", "imported/config.json", 2)]
    [InlineData("0.2", "results.json", 1)]
    [InlineData("0.2", "numeric/results.json", 2)]
    public void The_folders_hold_each_version_of_a_format(string release, string file, int version)
    {
        var content = JsonNode.Parse(File.ReadAllText(TestPaths.Fixture($"Released/{release}/{file}")));

        Assert.Equal(version, (int)content["format_version"]);
    }

    [Theory]
    [InlineData("store/store.json")]
    [InlineData("model/config.json")]
    [InlineData("checkpoints/step-0000000002.safetensors")]
    [InlineData("results.json")]
    public void A_newer_format_is_refused_by_name(string file)
    {
        var (run, path) = (Copy("0.1"), folder[$"run/{file}"]);
        if (file.EndsWith(".json", StringComparison.Ordinal))
        {
            var content = JsonNode.Parse(File.ReadAllText(path));
            content["format_version"] = 99;
            File.WriteAllText(path, content.ToJsonString());
        }
        else
        {
            using var checkpoint = SafeTensors.Read(path);
            checkpoint.Metadata["format_version"] = "99";
            SafeTensors.Write(path, checkpoint.Tensors, checkpoint.Metadata);
        }

        var message = Tiny.Refusal(() =>
        {
            EvaluationResult.Load(folder["run/results.json"]);
            EegModel.Load(run, Tiny.Context).Dispose();
            Experiment
                .Pretrain(folder["run/store"], ExperimentConfig.Load(folder["run/config.yaml"]), run, Tiny.Context)
                .Dispose();
        });

        Assert.Contains(Path.GetFileName(file), message);
        Assert.Contains("format_version 99", message);
    }

    // Tensors are named after private fields, so renaming one would lock users out of their models.
    [Fact]
    public void Every_network_keeps_the_names_and_shapes_of_its_tensors()
    {
        using var scope = NewDisposeScope();
        static Encoder Build(string name) =>
            Catalog.Encoder(name).Build(new SignalShape(100, 100 * Catalog.WindowS, ["C3", "C4"]));
        static string Line(string name, nn.Module network) =>
            $"{name}: "
            + $"{SafeTensors.Checksum(network.state_dict().ToDictionary(entry => entry.Key, entry => zeros_like(entry.Value)))}";

        string[] lines =
        [
            .. Catalog.Names<EncoderOptions>().Concat(Catalog.Variants).Select(name => Line($"encoder {name}", Build(name))),
            .. Catalog
                .Names<PretextTaskOptions>()
                .Select(name => Line($"task {name}", Catalog.Task(name).Build(Build(Catalog.EncoderFor(name))))),
        ];

        var path = TestPaths.Fixture("Released/networks.txt");
        if (TestPaths.Updates)
        {
            File.AppendAllLines(
                path,
                lines.ExceptBy(File.ReadAllLines(path).Select(line => line.Split(':')[0]), line => line.Split(':')[0]));
        }

        Assert.Equal(File.ReadAllLines(path).Order(), lines.Order());
    }

    private static void AssertSameEmbeddings(string expected, string actual)
    {
        static Tensor Read(string run) =>
            tensor(
                MemoryMarshal
                    .Cast<byte, float>(File.ReadAllBytes(Path.Combine(run, "embeddings.npy")).AsSpan(NpyWriter.HeaderBytes))
                    .ToArray());

        using var scope = NewDisposeScope();
        Reference.AssertClose(Read(expected), Read(actual), 1e-4);
    }

    private string Copy(string release)
    {
        var source = TestPaths.Fixture($"Released/{release}");
        foreach (var file in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            AtomicFile.Write(folder[$"run/{Path.GetRelativePath(source, file)}"], stream =>
                stream.Write(File.ReadAllBytes(file)));
        }

        return folder["run"];
    }
}
