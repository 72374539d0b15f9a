using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Experiments;
using EegFoundation.PretextTasks;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Monitors;
using EegFoundation.Training.Optimizers;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Training;

/// <summary>Each extension point, with a user's type.</summary>
public sealed class KitTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void An_epoch_has_every_window_once_and_disposes_its_batches()
    {
        var set = Tiny.Store.LabelledWindows(["sim001"]);
        static float[] Firsts(IEnumerable<Batch> batches) =>
            [.. batches.SelectMany(batch => batch.Signals.select(2, 100).flatten().contiguous().data<float>().ToArray())];
        var (ordered, shuffled) = (Firsts(set.InOrder(50)), Firsts(set.Shuffled(32, 1)));

        Assert.Equal(set.Count, ordered.Length);
        Assert.NotEqual(ordered, shuffled);
        Assert.Equal(ordered.Order(), shuffled.Order());
        Assert.True(set.InOrder(2).First().Signals.IsInvalid);
        Assert.Contains("'nobody'", Tiny.Refusal(() => Tiny.Store.LabelledWindows(["nobody"])));
    }

    [Fact]
    public void Own_parts_come_from_a_config_and_resume_exactly()
    {
        var config = ExperimentConfig.FromOverrides(
            ["training.custom_optimizer=signum", "training.schedule=halving", "monitors.custom=window-count"]);
        var recipe = Tiny.Recipe(4) with
        {
            Training = config.Training with { Steps = 4, BatchSize = 8, WarmupShare = 0 },
            Monitors = config.Monitors with { Times = 1, Windows = 20, ViewedWindows = 8 },
        };
        float[] Train(string name, RunContext context)
        {
            using var model = Pretrainer.Pretrain(Tiny.Store, Tiny.Split, recipe, folder[name], context);
            return Tiny.Weights(model.Encoder);
        }

        Assert.Throws<OperationCanceledException>(() => Train("run", Tiny.Context with { Cancellation = new(true) }));
        Assert.NotEmpty(Directory.GetFiles(folder["run/checkpoints"], "step-*"));
        Assert.Equal(Train("whole", Tiny.Context), Train("run", Tiny.Context));
        var last = MetricsLog.Read(folder["run"])[^1];
        Assert.Equal((0.000125, 20), (last["learning_rate"], last["windows"]));
    }

    [Fact]
    public void Own_readers_give_a_store_breaks_exclusions_labels_and_companions()
    {
        folder.Write("data/a.toy", "TOY!");
        folder.Write("data/a.toyseed", "1");
        folder.Write("data/a.marks", "TOYMARKS\0\0");
        Store Prepare() => Store.Prepare(folder["data"], folder["store"], context: Tiny.Context);
        var before = Prepare();
        var set = before.LabelledWindows(before.Subjects);

        Assert.Equal([0.0, 60, 120], Enumerable.Range(0, set.Count).Select(index => set[index].OnsetS));
        Assert.Equal("C3-M2", set[0].Channel);
        folder.Write("data/a.toyseed", "22");
        Assert.NotEqual(before.Recordings[0].Entry.ContentHash, Prepare().Recordings[0].Entry.ContentHash);
        File.Delete(folder["data/a.toyseed"]);
        Assert.Contains("a.toyseed", Tiny.Refusal(() => Recording.Open(folder["data/a.toy"])));
    }

    public sealed record Signum : UpdateRule
    {
        public override IReadOnlyList<string> Moments => ["mean"];

        public override void Apply(Tensor parameter, Tensor gradient, Tensor[] moments, ParameterUpdate update) =>
            parameter.add_(moments[0].mul_(0.9).add_(gradient).sign(), -update.LearningRate);
    }

    public sealed record Halving : LearningRateSchedule
    {
        public override double Factor(TrainingStep progress) => Math.Pow(0.5, progress.Index);
    }

    public sealed record WindowCountOptions : EncoderMonitorOptions
    {
        protected override EncoderMonitor Create() => new WindowCount();
    }

    public sealed class ToyReader : RecordingReader
    {
        public override IReadOnlyList<string> Extensions => [".toy"];

        public override bool Recognizes(string path, ReadOnlySpan<byte> head) => head.StartsWith("TOY!"u8);

        public override IEnumerable<string> Companions(string path) => [path + "seed"];

        public override Recording Open(string path) => new Toy(path, File.ReadAllText(path + "seed").Length);
    }

    public sealed class ToyMarks : LabelReader
    {
        public override bool Recognizes(string path, ReadOnlySpan<byte> head) => head.StartsWith("TOYMARKS"u8);

        public override IReadOnlyList<Annotation> Read(string path) => [new(0, 60, "W"), new(60, 90, "N2")];
    }

    private sealed class WindowCount : DataMonitor
    {
        public override string Name => "windows";

        public override double Measure(Encoder encoder, MonitorData data) =>
            data.Pretraining.Sum(batch => encoder.Embed(batch.Signals).shape[0]);
    }

    private sealed class Toy(string path, int seed) : Recording
    {
        public override string Path => path;

        public override DateTime? Start => null;

        public override IReadOnlyList<Channel> Channels =>
            [new("C3", 100, "uV", 15000) { Reference = "A2" }, new("C4", 100, "uV", 15000) { IsMarkedBad = true }];

        public override IReadOnlyList<TimeRange> Segments => [new(0, 45), new(45, 150)];

        public override IReadOnlyList<TimeRange> Excluded => [new(100.2, 100.4)];

        public override IReadOnlyList<Annotation> Annotations => [];

        public override IReadOnlyList<string> Warnings => [];

        public override void Read(int channel, long firstSample, Span<float> destination)
        {
            for (var i = 0; i < destination.Length; i++)
            {
                destination[i] = (float)(30 * Math.Sin(0.3 * seed * (firstSample + i)));
            }
        }
    }
}
