using EegFoundation.Augmentations;
using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Models;
using EegFoundation.Preprocessing;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using EegFoundation.Training;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Datasets;

/// <summary>Views on a real 64-channel run, stored unchanged so that every window can be compared with the file.</summary>
public sealed class RealMontageTests : IDisposable
{
    private static readonly PreprocessingOptions Unchanged = new()
    {
        RateHz = 160,
        HighPassHz = null,
        LowPassHz = null,
        NotchesHz = [],
        Scaling = Scaling.None,
    };

    private readonly TempFolder folder = new();

    private static string File => TestPaths.Shared("eegmmidb/S001R04.edf");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_two_views_are_two_different_channels_of_the_same_moment()
    {
        var store = Prepare();
        var source = UnlabelledSamples.TryCreate(
            store,
            store.Subjects,
            WindowRequest.One(2) with
            {
                ChannelsPerSample = 2,
            },
            null);
        var batch = Batches.Load(source, 200, CPU, out var samples);
        using var recording = Recording.Open(File);

        Assert.All(samples, (sample, row) =>
        {
            Assert.NotEqual(sample.Channels[0], sample.Channels[1]);
            Assert.All([0, 1], view =>
                Reference.AssertClose(Raw(recording, sample.Channels[view], sample), batch.Channel(view).Signals[row, 0]));
        });
        Assert.InRange(samples.SelectMany(sample => sample.Channels).Distinct().Count(), 60, 64);
    }

    [Fact]
    public void Flipping_gives_each_electrode_the_signal_of_its_mirror_image()
    {
        var store = Prepare();
        var montage = store.Recordings[0].ChannelNames.ToList();
        var batch = Batches.Load(
            UnlabelledSamples.TryCreate(store, store.Subjects, WindowRequest.One(2), montage),
            1,
            CPU,
            out var samples);
        using var recording = Recording.Open(File);
        var labels = recording.Channels.Select(channel => channel.Label.TrimEnd('.')).ToList();

        var flipped = new FlipHemispheres().Apply(batch)[0];

        (string, string)[] mirrors =
        [
            ("C3", "C4"),
            ("Fc6", "Fc5"),
            ("Fp1", "Fp2"),
            ("T9", "T10"),
            ("Po8", "Po7"),
            ("Cz", "Cz"),
            ("Iz", "Iz"),
        ];
        Assert.All(mirrors, pair =>
            Reference.AssertClose(Raw(recording, labels.IndexOf(pair.Item2), samples[0]), flipped[labels.IndexOf(pair.Item1)]));
        Assert.Equal(54, flipped.ne(batch.Signals[0]).any(1).sum().item<long>()); // all but the ten on the midline
    }

    [Theory]
    [InlineData("contrastive", "transformer")]
    [InlineData("contrawr", "contrawr-cnn")]
    [InlineData("biot", "biot")]
    [InlineData("seqclr", "transformer")]
    public void Pretraining_runs_on_all_64_channels(string task, string encoder)
    {
        var store = Prepare();
        var recipe = Tiny.Recipe(3) with { Task = Catalog.Task(task), Encoder = Catalog.Encoder(encoder) };

        using var model = Pretrainer.Pretrain(store, SubjectSplit.Create(store), recipe, context: Tiny.Context);

        Assert.Equal(encoder == "transformer" ? 1 : 64, model.Encoder.Channels);
        Assert.All(model.Embed(File, context: Tiny.Context).Vectors, vector => Assert.True(vector.All(float.IsFinite)));
    }

    [Fact]
    public void Recombined_channels_are_differences_in_microvolts_whatever_the_scaling()
    {
        var store = Store.Prepare(
            File,
            folder.Path,
            preprocessing: Unchanged with
            {
                Scaling = Scaling.Robust,
                Clip = null,
            },
            context: Tiny.Context);
        var batch = Batches.Load(
            UnlabelledSamples.TryCreate(store, store.Subjects, WindowRequest.One(2) with { Recombine = true }, null),
            300,
            CPU,
            out var samples);
        using var recording = Recording.Open(File);

        Assert.Equal([1, 64], samples.Select(sample => sample.Reference.Length).Distinct().Order());
        Assert.All(samples, (sample, row) =>
        {
            var expected =
                Raw(recording, sample.Channels[0], sample)
                - stack(sample.Reference.Select(channel => Raw(recording, channel, sample))).mean([0]);
            Assert.InRange(((batch.Signals[row, 0] / batch.Microvolt[row, 0]) - expected).std().item<float>(), 0, 1e-3);
        });

        // C3-M2 and C4-M1 share no reference.
        Assert.Empty(Recombination.Draw(Tiny.Store.Recordings[0], 0, new RandomSource(0)));
    }

    [Fact]
    public void Biots_channel_embeddings_follow_the_names_not_the_order()
    {
        using var model = EegModel.Create(Prepare(), Catalog.Encoder("biot"), context: Tiny.Context);
        using var file = Recording.Open(File);
        var (signals, labels) = (
            Enumerable.Range(0, 64).Select(file.Read).ToList(),
            file.Channels.Select(channel => channel.Label).ToList());
        float[] Embed(IEnumerable<float[]> data, IEnumerable<string> names) =>
            model.Embed(Recording.FromArrays([.. data], 160, [.. names]), context: Tiny.Context).Vectors[0];

        Assert.Equal(Embed(signals, labels), Embed(Enumerable.Reverse(signals), Enumerable.Reverse(labels)));
        Assert.True(
            Embed(signals, labels).Zip(Embed(Enumerable.Reverse(signals), labels)).Max(pair => Math.Abs(pair.First - pair.Second))
                > 1e-4);
    }

    private Store Prepare() => Store.Prepare(File, folder.Path, preprocessing: Unchanged, context: Tiny.Context);

    private static Tensor Raw(Recording recording, int channel, Sample sample)
    {
        var values = new float[320];
        recording.Read(channel, sample.Firsts[0], values);
        return tensor(values);
    }
}
