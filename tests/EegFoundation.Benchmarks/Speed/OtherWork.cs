using System.Diagnostics;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Simulation;
using EegFoundation.Datasets.Storage;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.Frozen;
using EegFoundation.Evaluation.Knn;
using EegFoundation.Evaluation.LinearProbing;
using EegFoundation.Kernels;
using EegFoundation.Models;
using EegFoundation.Recordings;
using EegFoundation.Recordings.Edf;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Benchmarks.Speed;

/// <summary>
/// The work that is no training step. Each leaves its result in the folder, for the peer to compare with its own.
/// </summary>
internal static class OtherWork
{
    private const int FolderNights = 6;

    /// <summary>Writes the inputs that both sides of <paramref name="works"/> read.</summary>
    public static void WriteInputs(string folder, string[] works)
    {
        WriteNights(folder);
        if (works.Contains("prepare") || works.Contains("prepare-one"))
        {
            WriteSixChannels(folder);
        }

        if (works.Contains("knn") || works.Contains("probe"))
        {
            WriteFeatures(folder);
        }
    }

    private static void WriteNights(string folder)
    {
        SleepSimulator.Write(
            Path.Combine(folder, "nights"),
            new SimulationOptions
            {
                Subjects = 2,
                Hours = 8,
                RateHz = 256,
            });
        Store.Prepare(Path.Combine(folder, "nights"), Path.Combine(folder, "store"));
    }

    private static void WriteSixChannels(string folder)
    {
        using Recording first = Recording.Open(Path.Combine(folder, "nights", "sim001-PSG.edf")),
            second = Recording.Open(Path.Combine(folder, "nights", "sim002-PSG.edf"));
        float[][] signals = [.. Enumerable.Range(0, 6).Select(channel => (channel < 3 ? first : second).Read(channel % 3))];
        Directory.CreateDirectory(Path.Combine(folder, "folder"));
        for (var night = 0; night < FolderNights; night++)
        {
            using var six = Recording.FromArrays(
                [.. signals[night..], .. signals[..night]], 256, ["F3", "F4", "C3", "C4", "O1", "O2"]);
            EdfWriter.Write(Path.Combine(folder, "folder", $"night{night}.edf"), six);
        }
    }

    private static void WriteFeatures(string folder)
    {
        using var scope = NewDisposeScope();

        // Overlapping classes, in features whose spread falls off as that of embeddings does.
        manual_seed(0);
        var labels = randint(5, [110_000]);
        var features = (randn(110_000, 256) + (0.12 * randn(5, 256).index_select(0, labels)))
            .mul_(arange(1, 257).pow(-0.8))
            .mm(linalg.qr(randn(256, 256)).Q);
        Save(folder, "features", new() { ["features"] = features, ["labels"] = labels });
    }

    /// <summary>A large matrix product, by libtorch or by our kernel, whichever is faster.</summary>
    public static Measurement Product()
    {
        var (left, right) = (randn(4096, 1024), randn(1024, 1024));
        Measurement[] ways = [Measurement.Time(20, _ => left.mm(right).Dispose()), Measurement.Time(20, _ => Multiply())];
        return ways.MinBy(way => Measurement.Median(way.Seconds))! with { Operations = 2.0 * 4096 * 1024 * 1024 };

        void Multiply()
        {
            using var scope = NewDisposeScope();
            Dense.Product(left, right);
        }
    }

    /// <summary>The seconds a night, in a folder or for a lone file.</summary>
    public static Measurement Prepare(string folder, bool isLone, RunContext context)
    {
        var (store, data) = (Path.Combine(folder, "prepared"), Path.Combine(folder, "folder", isLone ? "night0.edf" : ""));

        // The runtime compiles its optimised code during the first few nights.
        var (nights, warmUp, repeats) = isLone ? (1, 6, 6) : (FolderNights, 1, 3);
        var seconds = new double[warmUp + repeats];
        for (var repeat = 0; repeat < seconds.Length; repeat++)
        {
            // Neither side is timed while it deletes its last result.
            Directory.CreateDirectory(store).Delete(recursive: true);
            var clock = Stopwatch.StartNew();
            Store.Prepare(data, store, context: context);
            seconds[repeat] = clock.Elapsed.TotalSeconds / nights;
        }

        var key = StoreIndex.Read(store).Recordings[0].Key;
        File.Copy(Path.Combine(store, "recordings", $"{key}.npy"), Path.Combine(folder, "ours.npy"), overwrite: true);
        return Measurement.Of(seconds[warmUp..]);
    }

    public static Measurement Embed(string folder, RunContext context)
    {
        var store = Store.Open(Path.Combine(folder, "store"));
        using var model = EegModel.Create(store, new TransformerOptions(), context: context);
        Window[] windows = [.. WindowGrid.Tile(store.Recordings[0], 30, 0).Usable.Select(window => window with { Channel = 0 })];
        Tensor? embeddings = null;
        var measured = Measurement.Time(2, _ =>
            embeddings = new FrozenFeatures(model.Encoder, store.Labels, context).Embed(windows, FeatureKind.Pooled, null));
        Save(
            folder,
            "embed",
            new(TensorState.Prefixed("encoder.", model.Encoder.state_dict()))
            {
                ["result"] = embeddings!,
                ["firsts"] = tensor(windows.Select(window => window.First).ToArray()),
            });
        return measured;
    }

    public static Measurement Knn(string folder) =>
        Classify(folder, "knn", 1, (features, labels) => KnnClassifier.Fit(features, labels, 5, new KnnOptions()));

    public static Measurement Probe(string folder) =>
        Classify(folder, "probe", 3, (features, labels) => LogisticRegression.Fit(features, labels, 5, new LinearProbeOptions()));

    private static Measurement Classify(string folder, string name, int repeats, Func<Tensor, Tensor, Classifier> fit)
    {
        using var file = SafeTensors.Read(Path.Combine(folder, "features.safetensors"));
        var (features, labels) = (file.Tensors["features"].split(100_000), file.Tensors["labels"].split(100_000));
        Tensor? probabilities = null;
        Dictionary<string, Tensor> state = [];
        var measured = Measurement.Time(repeats, _ =>
        {
            using var classifier = fit(features[0], labels[0]);
            probabilities = classifier.Probabilities(features[1]);
            state =
                classifier is LinearClassifier
                    ? classifier.State.ToDictionary(entry => entry.Key, entry => entry.Value.clone())
                    : [];
        });
        Save(folder, name, new(state) { ["result"] = probabilities! });
        return measured;
    }

    private static void Save(string folder, string name, Dictionary<string, Tensor> tensors) =>
        SafeTensors.Write(Path.Combine(folder, $"{name}.safetensors"), tensors, new Dictionary<string, string>());
}
