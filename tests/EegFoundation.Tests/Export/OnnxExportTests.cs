using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Models;
using EegFoundation.Onnx;
using EegFoundation.Onnx.Encoders;
using EegFoundation.Runtime;
using EegFoundation.Tests.Encoders;
using Microsoft.ML.OnnxRuntime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Export;

public sealed class OnnxExportTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];
    private readonly IDisposable scope = NewDisposeScope();

    private RunContext Context => Tiny.Context with { Warn = warnings.Add, Threads = 1 };

    private string Exported => folder["model.onnx"];

    private static string Night => Path.Combine(Tiny.Data, "sim004-PSG.edf");

    public void Dispose()
    {
        scope.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData("transformer", -1, -1)]
    [InlineData("transformer pooling=mean norm=post activation=relu log_spectrum=false", -1, -1)]
    [InlineData("transformer norm=none width=15 heads=3 frame_s=0.33 hop_s=0.07", -1, -1)]
    [InlineData("transformer feature_layer=1 channel_pooling=join", 3, -1)]
    [InlineData("transformer feature_layer=0 pooling=mean", -1, -1)]
    [InlineData("biot", 3, -1)]
    [InlineData("biot attention=linformer", 3, 600)]
    [InlineData("biot attention=linformer pooling=mean channel_embedding=false", 3, 600)]
    [InlineData("biot attention=kernel original=true pooling=mean", 3, -1)]
    [InlineData("usleep", -1, -1)]
    [InlineData("usleep variant=original levels=11 kernel=4", 3, -1)]
    [InlineData("eegnet spatial_filters=2", 3, 600)]
    [InlineData("eegnet kernel=9", 3, 600)]
    [InlineData("published-biot layers=2", 3, -1)]
    [InlineData("published-biot time_rows=6 feature_layer=0", 3, -1)]
    [InlineData("cbramod layers=2 heads=4", 3, -1)]
    [InlineData("labram layers=2", 3, -1)]
    [InlineData("labram pooling=cls time_rows=6", 3, -1)]
    public void An_encoder_gives_the_same_embeddings(string encoder, int channels, int samples)
    {
        using var model = Untrained(encoder);

        OnnxExporter.Export(model, Exported, Context);

        using var exported = OnnxModel.Load(Exported, Context);
        Assert.Equal([-1, channels, samples], exported.Session.InputMetadata["windows"].Dimensions);
        Assert.Equal(["embedding"], exported.Session.OutputNames);
        foreach (var (batch, length) in new[] { (1, 600), (7, 600), (7, 1430) })
        {
            var windows = randn(batch, channels < 0 ? 5 : channels, samples < 0 ? length : samples);
            AssertClose(model.Encoder.EmbedWhole(windows), Run(exported, windows, "embedding"));
        }
    }

    [Theory]
    [InlineData("BIOT")]
    [InlineData("CBraMod")]
    [InlineData("LaBraM")]
    public void A_published_encoder_gives_the_embeddings_of_its_authors_code(string name)
    {
        var encoder = PublishedEncoderTests.WithAuthorsWeights(name);
        var data = new DataOptions { Labels = new LabelOptions { WindowS = encoder.Input.Samples / 200.0 } };
        var config = new ModelConfig(1, encoder.Options, encoder.Input, new() { RateHz = 200 }, data, null, 0, []);
        using var model = new EegModel(config, encoder);

        OnnxExporter.Export(model, Exported, Context);

        using var exported = OnnxModel.Load(Exported, Context);
        var embeddings = Run(exported, PublishedEncoderTests.Stored(name, "input.npy"), "embedding");
        AssertClose(PublishedEncoderTests.Stored(name, "embedding.npy"), embeddings);
    }

    [Fact]
    public void The_model_of_the_first_release_gives_the_embeddings_that_it_gave_then()
    {
        var run = TestPaths.Fixture("Released/0.1");
        var stored = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes($"{run}/embeddings.npy").AsSpan(NpyWriter.HeaderBytes));
        using var predictor = Predictor.Load(run, Context);
        var windows = Store.Open(Copy($"{run}/store"), null, Tiny.Context)
            .Recordings.SelectMany(night => WindowGrid.Tile(night, 30, 0).Usable).ToList();
        var signals = new WindowFeatures(960, null, CPU, Context).Compute(windows, batch => batch);
        var expected = tensor(stored.ToArray()).view(-1, 8);

        OnnxExporter.Export(run, Exported, Context);

        using var exported = OnnxModel.Load(Exported, Context);
        AssertClose(expected, Run(exported, signals, "embedding"));
        foreach (var batch in new[] { 1, 7 })
        {
            var (some, features) = (signals.narrow(0, 0, batch), expected.narrow(0, 0, batch));
            AssertClose(features, Run(exported, some, "embedding"));
            AssertClose(predictor.Frozen.Probabilities(features), Run(exported, some, "probabilities"));
        }

        var metadata = exported.Session.ModelMetadata.CustomMetadataMap;
        Assert.Equal(["W", "N1", "N2", "N3", "REM"], exported.Classes);
        Assert.Equal("""[["C3-M2"]]""", metadata["channels"]);
        Assert.Equal(32, (int)JsonNode.Parse(metadata["preprocessing"])["rate_hz"]);
        Assert.Equal(5, JsonNode.Parse(metadata["transitions"]).AsArray().Count);
        Assert.DoesNotContain("sim001", string.Concat(metadata.Values));
        Assert.Contains(warnings, warning => warning.Contains("each window alone"));
    }

    [Theory]
    [InlineData("transformer", EvaluationMethod.Linear)]
    [InlineData("transformer", EvaluationMethod.LinearSgd)]
    [InlineData("transformer", EvaluationMethod.PerToken)]
    [InlineData("transformer channel_pooling=join", EvaluationMethod.PerChannel)]
    [InlineData("transformer", EvaluationMethod.Finetune)]
    [InlineData("usleep variant=original", EvaluationMethod.Supervised)]
    [InlineData("eegnet", EvaluationMethod.Finetune)]
    [InlineData("labram", EvaluationMethod.Finetune)]
    public void A_raw_file_gets_the_probabilities_that_predict_gives(string encoder, EvaluationMethod method)
    {
        Fit(encoder, method, Quick);

        AssertSameAsPredict();
        Assert.DoesNotContain(warnings, warning => warning.Contains("alone"));
    }

    [Fact]
    public void The_features_that_the_classifier_chose_are_exported()
    {
        var features = new FeatureOptions { Layer = 1, ChannelPooling = ChannelPooling.Join };
        Fit("transformer", EvaluationMethod.Linear, Quick with { Features = features });

        AssertSameAsPredict();
    }

    [Theory]
    [InlineData(EvaluationMethod.Linear)]
    [InlineData(EvaluationMethod.Finetune)]
    public void Numbers_come_in_the_unit_of_the_labels(EvaluationMethod method)
    {
        var rows = Enumerable.Range(1, 2).Select(index => $"{Night.Replace("sim004", $"sim00{index}")},p{index},{7 * index}");
        File.WriteAllLines(folder["ages.csv"], ["path,subject,label", .. rows]);
        var data = new DataOptions { Labels = new() { Kind = LabelKind.Recordings, Numeric = true } };
        Fit("transformer", method, Quick, Store.Prepare(folder["ages.csv"], folder["store"], data, context: Tiny.Context));
        using var predictor = Predictor.Load(folder["run"], Tiny.Context);

        OnnxExporter.Export(folder["run"], Exported, Context);

        using var exported = OnnxModel.Load(Exported, Context);
        var values = Run(exported, Signals(exported.ReadWindows(Night, context: Tiny.Context)), "value");
        Assert.Equal((double)predictor.Predict(Night, context: Tiny.Context).Windows[0].Value, values.mean().ToDouble(), 1e-4);
    }

    [Fact]
    public void A_network_that_was_trained_on_sequences_answers_for_one_window_and_says_so()
    {
        Fit("usleep", EvaluationMethod.Finetune, Quick with { Finetune = Quick.Finetune with { SequenceLength = 2 } });

        var result = OnnxExporter.Export(folder["run"], Exported, Context);

        Assert.Equal(["embedding", "probabilities"], result.Outputs);
        Assert.Contains(warnings, warning => warning.Contains("each window alone"));
    }

    [Fact]
    public void With_neighbours_as_the_classifier_the_embedding_is_still_written()
    {
        Fit("transformer", EvaluationMethod.Knn, Quick);

        var tool = Eegfm.Run("export", "--model", folder["run"], "--out", Exported);

        Assert.Contains("and gives embedding.", tool.Succeeded());
        Assert.Contains("'knn' cannot be exported", tool.Errors);
        using var exported = OnnxModel.Load(Exported, Context);
        Assert.Equal(["embedding"], exported.Session.OutputNames);
    }

    [Fact]
    public void Another_encoder_and_another_kind_of_file_are_refused_by_name()
    {
        using var model = Untrained("thesis-cnn", windowS: 30);
        File.WriteAllText(folder["text.onnx"], "no model");

        Assert.Contains("'thesis-cnn'", Tiny.Refusal(() => OnnxExporter.Export(model, Exported, Context)));
        Assert.Contains("end in .onnx", Tiny.Refusal(() => OnnxExporter.Export(model, folder["config.json"], Context)));
        Assert.Contains("text.onnx", Tiny.Refusal(() => OnnxModel.Load(folder["text.onnx"], Context)));
        Assert.False(File.Exists(Exported));
    }

    [Fact]
    public void The_check_notices_a_file_that_is_slightly_off()
    {
        using var model = Untrained("transformer");
        var graph = new ModelGraph(EncoderGraph.Of(model.Encoder, "model"), null, 600);
        var file = graph.ToBytes(new Dictionary<string, string>());
        model.Encoder.state_dict()["norm.bias"].detach().add_(0.002);

        Assert.Contains("'embedding' differs", Tiny.Refusal(() => ExportCheck.Run(file, graph, Exported, Context)));
    }

    [Fact]
    public void A_failed_check_leaves_the_earlier_file_as_it_was()
    {
        using var model = Untrained("transformer");
        model.Encoder.state_dict()["norm.bias"].detach().fill_(float.NaN);
        File.WriteAllText(Exported, "earlier");

        Assert.Contains("is not written", Tiny.Refusal(() => OnnxExporter.Export(model, Exported, Context)));
        Assert.Equal("earlier", File.ReadAllText(Assert.Single(Directory.GetFiles(Path.GetDirectoryName(Exported)))));
    }

    private static EvaluationOptions Quick
    {
        get
        {
            var usual = new EvaluationOptions();
            var tuning = usual.Finetune with { Steps = 2, BatchSize = 2, Validations = 0, LearningRate = 0.01 };
            return usual with
            {
                Finetune = tuning,
                Supervised = tuning,
                Linear = usual.Linear with { CChoices = [], MaxIterations = 20 },
                LinearSgd = usual.LinearSgd with { Steps = 5 },
                PerToken = usual.PerToken with { Steps = 5 },
            };
        }
    }

    // Every weight and statistic is moved, since a norm at its initial values would hide being left out.
    private static EegModel Untrained(string encoder, double windowS = 6)
    {
        var options = Catalog.Encoder(encoder);
        var input = new SignalShape(100, (int)(100 * windowS), options.NeedsMontage ? ["C4", "C3", "C3-A2"] : null);
        var data = new DataOptions { Labels = new LabelOptions { WindowS = windowS } };
        var model = EegModel.Untrained(new ModelConfig(1, options, input, new(), data, null, 0, []), CPU);
        foreach (var weight in model.Encoder.state_dict().Values.Where(value => value.is_floating_point()))
        {
            weight.detach().add_(randn_like(weight) * 0.05);
        }

        return model;
    }

    private static Tensor Run(OnnxModel model, Tensor windows, string output)
    {
        using var input = OrtValue.CreateTensorValueFromMemory(windows.contiguous().data<float>().ToArray(), windows.shape);
        using var options = new RunOptions();
        using var outputs = model.Session.Run(options, ["windows"], [input], [output]);
        return tensor(outputs[0].GetTensorDataAsSpan<float>().ToArray(), outputs[0].GetTensorTypeAndShape().Shape);
    }

    private static Tensor Signals(PreprocessedWindows windows) =>
        stack(windows.Signals.Select(signal => tensor(signal).view(-1, windows.Samples)));

    private static void AssertClose(Tensor expected, Tensor actual)
    {
        Assert.Equal(expected.shape, actual.shape);
        Assert.InRange((expected - actual).abs().max().ToDouble(), 0, 1e-4);
    }

    // The encoder is built for windows of 20 s, so that one of fixed length takes an epoch in two pieces.
    private void Fit(string encoder, EvaluationMethod method, EvaluationOptions options, Store store = null)
    {
        File.WriteAllLines(folder["night.csv"], ["path,subject", $"{Night},sim004"]);
        store ??= Store.Prepare(folder["night.csv"], folder["store"], context: Tiny.Context);
        using var model = EegModel.Create(store, Catalog.Encoder(encoder), windowS: 20, context: Tiny.Context);
        Evaluator.Fit(model, store, folder["run"], options, method, context: Tiny.Context);
    }

    private void AssertSameAsPredict()
    {
        OnnxExporter.Export(folder["run"], Exported, Context);
        using var exported = OnnxModel.Load(Exported, Context);
        using var predictor = Predictor.Load(folder["run"], Tiny.Context);
        var predicted = predictor.Predict(Night, context: Tiny.Context).Windows.Where(each => each.Label is not null).ToList();
        var windows = exported.ReadWindows(Night, context: Tiny.Context);

        Assert.Equal(predicted.Select(window => window.OnsetS), windows.OnsetsS);
        foreach (var batch in new[] { 1, 7 })
        {
            var expected = stack(predicted.TakeLast(batch).Select(window => tensor(window.Probabilities.ToArray())));
            AssertClose(expected, Run(exported, Signals(windows).narrow(0, -batch, batch), "probabilities"));
        }
    }

    private string Copy(string store)
    {
        foreach (var file in Directory.GetFiles(store, "*", SearchOption.AllDirectories))
        {
            AtomicFile.Write(folder[$"store/{Path.GetRelativePath(store, file)}"], copy => copy.Write(File.ReadAllBytes(file)));
        }

        return folder["store"];
    }
}
