using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Experiments;
using EegFoundation.PretextTasks;
using EegFoundation.PretextTasks.Contrastive;
using EegFoundation.PretextTasks.Moco;
using EegFoundation.Runtime;
using EegFoundation.Training;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Training;

public sealed class GroupedBatchTests
{
    [Theory]
    [InlineData(128, 32, "32 32 32 32")]
    [InlineData(100, 32, "34 33 33")]
    [InlineData(63, 32, "63")]
    [InlineData(5, 32, "5")]
    [InlineData(7, 2, "3 2 2")]
    public void Any_batch_is_cut_into_groups_of_at_least_the_size(int batch, int size, string expected) =>
        Assert.Equal(expected, string.Join(' ', new BatchGroups(batch, size).Places.Select(group => group.Size)));

    [Fact]
    public void The_sampler_fills_each_group_that_the_loss_sees_from_one_recording()
    {
        var (random, used) = (new RandomSource(0), new HashSet<string>());
        var source = UnlabelledSamples.TryCreate(Tiny.Store, Tiny.Store.Subjects, WindowRequest.One(2), null);
        for (var trial = 0; trial < 50; trial++)
        {
            var (groups, step) = (new BatchGroups(2 + random.Next(60), 2 + random.Next(20)), random.Next(1000));
            foreach (var (first, size) in groups.Places)
            {
                var numbers = Enumerable.Range((step * groups.BatchSize) + first, size);
                var samples = numbers.Select(number => source.InGroups(groups).Draw(random, number)).ToList();

                used.Add(Assert.Single(samples.Select(sample => sample.Recording.Id).Distinct()));
                Assert.Equal(size, samples.DistinctBy(sample => sample.Firsts[0]).Count());
            }
        }

        Assert.Equal(Tiny.Store.Recordings.Count, used.Count);
    }

    [Fact]
    public void Knowing_the_recording_lowers_the_loss_of_a_whole_batch_and_not_that_of_its_groups()
    {
        using var scope = NewDisposeScope();
        using var task = new ContrastiveOptions { Temperature = 0.01 }.Build(Tiny.Transformer.Build(new SignalShape(100, 3000)));
        var (nothing, recording) = (ones(5, 2), eye(2).index_select(0, tensor(new long[] { 0, 0, 0, 1, 1 })));
        double Loss(Tensor known, BatchGroups groups) =>
            GroupedLoss.Of(task, [known, known], new TrainingStep(0, 1), groups).item<float>();
        var guessingWithinRecordings = ((3 * Math.Log(3)) + (2 * Math.Log(2))) / 5;

        Assert.Equal(Math.Log(5), Loss(nothing, null), 1e-5);
        Assert.Equal(guessingWithinRecordings, Loss(recording, null), 1e-5);
        Assert.Equal(guessingWithinRecordings, Loss(nothing, new BatchGroups(5, 2)), 1e-5);
        Assert.Equal(guessingWithinRecordings, Loss(recording, new BatchGroups(5, 2)), 1e-5);
    }

    [Fact]
    public void MoCo_compares_a_window_with_its_group_and_with_no_queue()
    {
        using var folder = new TempFolder();

        // At this temperature all keys look alike, so the loss is the logarithm of their number.
        double FirstLoss(int? groupSize)
        {
            var recipe = Tiny.Recipe() with
            {
                Task = new MocoOptions { Temperature = 100, QueueSize = 50 },
                Training = new TrainingOptions { Steps = 1, BatchSize = 6, GroupSize = groupSize },
            };
            Pretrainer.Pretrain(Tiny.Store, Tiny.Split, recipe, folder[$"{groupSize}-run"], Tiny.Context).Dispose();
            return MetricsLog.Read(folder[$"{groupSize}-run"])[0]["loss"];
        }

        Assert.Equal(Math.Log(3), FirstLoss(3), 0.02);
        Assert.Equal(Math.Log(51), FirstLoss(null), 0.02);
    }

    [Theory]
    [InlineData("contrastive")]
    [InlineData("dino")]
    [InlineData("contrawr")]
    [InlineData("simclr")]
    [InlineData("biot")]
    [InlineData("cpc")]
    [InlineData("brainbert")]
    [InlineData("moco")]
    public void Micro_batches_that_cut_across_groups_give_the_same_loss(string task)
    {
        using var folder = new TempFolder();
        var (options, encoder) = (Catalog.Task(task), Catalog.Encoder(Catalog.EncoderFor(task)));
        double FirstLoss(int? micro)
        {
            var training = new TrainingOptions { Steps = 1, BatchSize = 7, GroupSize = 3, MicroBatchSize = micro };
            var recipe = Tiny.Recipe() with { Task = options, Encoder = encoder, Training = training };
            Pretrainer.Pretrain(Tiny.Store, Tiny.Split, recipe, folder[$"{micro}-run"], Tiny.Context).Dispose();
            return MetricsLog.Read(folder[$"{micro}-run"])[0]["loss"];
        }

        Assert.Equal(FirstLoss(null), FirstLoss(5), 1e-4);
    }

    [Fact]
    public void A_grouped_run_on_one_recording_resumes_bit_for_bit()
    {
        using var folder = new TempFolder();
        var recipe = PretrainingOptions.Recommended();
        var config = Tiny.Config with
        {
            Task = recipe.Task,
            Training = recipe.Training with { Steps = 4, BatchSize = 9, GroupSize = 4, CheckpointEvery = 2 },
        };
        float[] Weights()
        {
            using var model = Experiment.Pretrain(Path.Combine(Tiny.Data, "sim001-PSG.edf"), config, folder.Path, Tiny.Context);
            return Tiny.Weights(model.Encoder);
        }

        var whole = Weights();
        File.Delete(folder["checkpoints/step-0000000004.safetensors"]);

        Assert.Equal(whole, Weights());
    }

    [Fact]
    public void A_checkpoint_from_before_a_key_existed_refuses_another_value_of_it()
    {
        using var folder = new TempFolder();
        var released = TestPaths.Fixture("Released/0.1");
        File.Copy(Directory.GetFiles(Path.Combine(released, "checkpoints")).Single(), folder["step-0000000002.safetensors"]);
        var grouped = ExperimentConfig.Load(Path.Combine(released, "config.yaml"), "training.group_size=2").Pretraining();

        var message = Tiny.Refusal(() =>
            new Checkpoints(folder.Path, Recipe.Of(grouped), 1).Restore(new Dictionary<string, Tensor>(), _ => { }));

        Assert.Contains("(training.group_size: null before, 2 now)", message);
    }

    [Fact]
    public void Training_on_labels_refuses_groups() =>
        Assert.Contains(
            "is for pretraining", Tiny.Refusal(() => ExperimentConfig.FromOverrides(["evaluation.finetune.group_size=4"])));
}
