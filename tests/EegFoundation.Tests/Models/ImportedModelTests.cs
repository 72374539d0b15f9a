using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Predicting;
using EegFoundation.Experiments;
using EegFoundation.Models;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Models;

/// <summary>The authors' preprocessing and montage on the way from a raw file to the encoder.</summary>
public sealed class ImportedModelTests : IDisposable
{
    private const string Biot = "BIOT/random-biot-18-channels.ckpt", Labram = "LaBraM/random-labram-base.pth";

    private readonly TempFolder folder = new();
    private readonly List<string> warnings = [];

    private RunContext Context => Tiny.Context with { Warn = warnings.Add };

    public void Dispose() => folder.Dispose();

    // By hand: the sizes are 0 to 10, whose 95th percentile is 9.5.
    [Fact]
    public void A_window_is_divided_by_the_percentile_of_its_sizes()
    {
        float[] raw = [3, -10, 0, 9, -1, 2, -4, 5, 6, -7, 8], scaled = [.. raw], silent = new float[5];
        WindowScaler.Scale(scaled);
        WindowScaler.Scale(silent);

        Assert.Equal(raw.Select(value => value / 9.5f), scaled);
        Assert.Equal(new float[5], silent);
    }

    // The reference was resampled by another filter, so only the course can agree.
    [Fact]
    public void A_raw_file_gives_the_bipolar_scaled_windows_of_the_reference()
    {
        using var model = Import(Biot, null);
        var windows = model.ReadWindows(TestPaths.Shared("eegmmidb/S001R04.edf"), 5, context: Context);
        var bytes = File.ReadAllBytes(TestPaths.Shared("checkpoints/BIOT/input.npy"));
        var expected = System.Runtime.InteropServices.MemoryMarshal.Cast<byte, float>(bytes.AsSpan(128)).ToArray();

        Assert.Equal((10, 40, 1000), (windows.OnsetsS[2], windows.OnsetsS[8], windows.Samples));
        var errors = expected.Zip([.. windows.Signals[2], .. windows.Signals[8]], (a, b) => Math.Abs(a - b));
        Assert.InRange(errors.Average(), 0, 0.02);
    }

    [Fact]
    public void Embedding_takes_the_windows_that_are_given_out_under_any_reference()
    {
        using var scope = NewDisposeScope();
        using var model = Import(Labram, ["CZ", "T3"]);
        var path = Noise.Write(folder["night.edf"], ["EEG T3-LE", "EEG CZ-LE"]);
        var windows = model.ReadWindows(path, 10, context: Context);

        // Uniform noise of 100 µV has a deviation of 29 µV, of which the resampler takes a little.
        var last = tensor(windows.Signals[^1], [1, 2, 2000]);
        Assert.InRange(last.std().item<float>(), 0.25, 0.30);
        Assert.Equal(
            model.Encoder.Embed(last).ToRows()[0],
            model.Embed(path, 10, context: Context).Vectors[^1],
            (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void A_missing_channel_is_refused_and_a_dead_one_is_told()
    {
        using var model = Import(Biot, ["FP1-F7", "C3-A2"]);
        var lacking = Noise.Write(folder["a.edf"], ["Fp1", "F7", "C3"]);
        Assert.Contains("has no channel 'C3-A2'", Tiny.Refusal(() => model.Embed(lacking, context: Context)));

        model.Embed(Noise.Write(folder["b.edf"], ["Fp1-F7", "C3-M2"], dead: "Fp1-F7"), context: Context);
        Assert.Contains(warnings, warning => warning.Contains("zeros in place of FP1-F7"));
    }

    [Fact]
    public void Band_power_keeps_the_amplitude_that_the_encoder_loses()
    {
        using var scope = NewDisposeScope();
        using var model = Import(Biot, ["C3-A2"]);
        var path = Noise.Write(folder["a.edf"], ["C3-M2"]);
        Tensor Features(Scaling scaling, Func<FrozenFeatures, FeatureExtractor> choose)
        {
            var store = Store.Prepare(path, folder[$"{scaling}"], null, model.Preprocessing with { Scaling = scaling }, Context);
            var (reader, features) = choose(new FrozenFeatures(model.Encoder, store.Labels, Context));
            return reader.Compute(WindowGrid.Tile(store.Recordings[0], 30, 0).Usable, features);
        }

        Assert.True(
            Features(Scaling.None, frozen => frozen.BandPowers(FeatureKind.Pooled))
                .equal(Features(Scaling.WindowPercentile, frozen => frozen.BandPowers(FeatureKind.Pooled))).all().item<bool>());
        Assert.Equal(
            model.Embed(path, context: Context).Vectors[1],
            Features(Scaling.WindowPercentile, frozen => frozen.Embedder(FeatureKind.Pooled)).ToRows()[1],
            (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Theory]
    [InlineData(Biot, "C3-A2")]
    [InlineData(Labram, "C3")]
    public void A_stream_is_scaled_as_a_file_is(string checkpoint, string channel)
    {
        Import(checkpoint, [channel]).Dispose();
        Experiment.Fit(
            Noise.Write(folder["a.edf"], ["C3-M2"]), folder["imported"], folder["fit"], null, EvaluationMethod.Linear, Context);
        using var predictor = Predictor.Load(folder["fit"], Context);
        using var night = Noise.Of(["C3-M2"], seed: 1);
        var stream = new StreamingPredictor(predictor, new StreamOptions(100, ["C3-M2"]) { LookAheadS = 30 }, Context);

        Assert.Equal(
            predictor.Predict(night, context: Context).Windows[0].Probabilities,
            stream.Push(night.Read(0, new TimeRange(0, 120)))[0].Probabilities,
            (a, b) => Math.Abs(a - b) < 5e-3);
    }

    [Fact]
    public void Models_are_compared_under_one_split_and_a_known_corpus_is_told()
    {
        Import(Biot, ["C3-A2"], "biot").Dispose();
        Import(Labram, ["C3"], "labram").Dispose();
        Enumerable.Range(1, 3).ToList().ForEach(seed => Noise.Write(folder[$"data/S00{seed}R04.edf"], ["C3", "M2"], seed));
        var config = ExperimentConfig.FromOverrides(["evaluation.methods=knn"]);

        var results = Experiment.Compare(folder["data"], [folder["biot"], folder["labram"]], folder["out"], config, Context);

        Assert.Equal(results[0].Split.Test, results[1].Split.Test);
        Assert.All(results, result => Assert.Equal(3, result.Rows.Count));
        Assert.Single(warnings, warning => warning.Contains("BIOT's authors pretrained on are unknown"));
        Assert.Single(warnings, warning => warning.Contains("LaBraM was pretrained on EEG Motor Movement"));
    }

    [Fact]
    public void A_store_that_keeps_its_references_is_not_taken_for_one_that_does_not() =>
        Assert.Contains(
            "any_reference",
            Tiny.Refusal(() => Store.Prepare(Tiny.Store.Folder, folder.Path, new DataOptions { AnyReference = true })));

    private EegModel Import(string checkpoint, string[] channels, string name = "imported") =>
        EegModel.Import(TestPaths.Shared($"checkpoints/{checkpoint}"), folder[name], channels, Context);
}
