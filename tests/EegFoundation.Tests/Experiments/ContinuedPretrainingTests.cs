using EegFoundation.Datasets;
using EegFoundation.Encoders;
using EegFoundation.Evaluation;
using EegFoundation.Experiments;
using EegFoundation.Models;
using EegFoundation.PretextTasks.Byol;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Monitors;

namespace EegFoundation.Tests.Experiments;

public sealed class ContinuedPretrainingTests : IDisposable
{
    private const int HashesOfARecording = 2; // of its samples and of its file

    private readonly TempFolder folder = new();

    private static ExperimentConfig Config => Tiny.Config.With(["training.steps=1", "evaluation.methods=knn"]);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Student_and_teacher_start_from_the_parent_and_the_baseline_stays_the_first_ancestors()
    {
        using var parent = Parent("parent", "sim001");
        using var child = Lineage.Child(parent, Tiny.Store, _ => { });
        using var task = new ByolOptions().Build(child.Encoder);
        var encoders = task.modules().OfType<Encoder>().ToList();
        Assert.Equal(2, encoders.Count);
        Assert.All(encoders, encoder => Assert.Equal(Tiny.Weights(parent.Encoder), Tiny.Weights(encoder)));

        var still = Tiny.Recipe(1) with { Seed = 5, Training = Tiny.Recipe(1).Training with { LearningRate = 1e-12 } };
        using var model = Pretrainer.PretrainFrom(parent, Tiny.Store, Only("sim002"), still, context: Tiny.Context);
        Assert.All(Tiny.Weights(parent.Encoder).Zip(Tiny.Weights(model.Encoder)), pair =>
            Assert.Equal(pair.First, pair.Second, 1e-8));

        using var baseline = EegModel.Untrained(model.Config, TorchSharp.torch.CPU);
        using var first = EegModel.Create(Tiny.Store, Tiny.Transformer, context: Tiny.Context);
        Assert.Equal(Tiny.Weights(first.Encoder), Tiny.Weights(baseline.Encoder));
    }

    [Fact]
    public void A_stopped_run_resumes_bit_for_bit_and_only_from_its_own_parent()
    {
        using var parent = Parent("parent", "sim001");
        using var stranger = Parent("stranger", "sim002");
        float[] Train(EegModel start, string run, RunContext context)
        {
            using var model = Pretrainer.PretrainFrom(start, Tiny.Store, Tiny.Split, Tiny.Recipe(4), folder[run], context);
            return Tiny.Weights(model.Encoder);
        }

        using var stop = new CancellationTokenSource();
        var stopping = Tiny.Context with { Cancellation = stop.Token, Progress = new OnProgress(_ => stop.Cancel()) };
        Assert.ThrowsAny<OperationCanceledException>(() => Train(parent, "run", stopping));

        Assert.Contains("going on from the model", Tiny.Refusal(() => Train(stranger, "run", Tiny.Context)));
        Assert.Contains(
            "going on from the model",
            Tiny.Refusal(() => Pretrainer.Pretrain(Tiny.Store, Tiny.Split, Tiny.Recipe(4), folder["run"], Tiny.Context)));
        Assert.Equal(Train(parent, "whole", Tiny.Context), Train(parent, "run", Tiny.Context));
        Assert.Contains("would be lost", Tiny.Refusal(() => Train(parent, "parent", Tiny.Context)));
    }

    [Fact]
    public void A_grandparents_subjects_are_neither_drawn_nor_accepted_for_testing()
    {
        using var first = Parent("first", "sim001");
        using var second = Pretrainer.PretrainFrom(first, Tiny.Store, Only("sim002"), Tiny.Recipe(1), null, Tiny.Context);
        Pretrainer.PretrainFrom(second, Tiny.Store, Only("sim003"), Tiny.Recipe(1), folder["third"], Tiny.Context).Dispose();
        using var third = EegModel.Load(folder["third"], Tiny.Context);

        Assert.Equal(["sim001", "sim002", "sim003"], third.PretrainedOn);
        Assert.Equal((3 * HashesOfARecording, 2), (third.Config.SignalHashes.Count, third.Config.Ancestors.Count));
        Assert.All(Enumerable.Range(0, 8), seed => Assert.Equal(["sim004"], third.CreateSplit(Tiny.Store, seed: seed).Test));
        Assert.Contains(
            "test subjects sim001",
            Tiny.Refusal(() => RunFrom("third", Config.With(["split.test_subjects=sim001"]))));
        Assert.Contains("the folds would test", Tiny.Refusal(() => RunFrom("third", Config.With(["evaluation.folds=2"]))));
        Assert.False(Directory.Exists(folder["run/checkpoints"]));
    }

    [Fact]
    public void Folds_go_on_from_the_same_parent()
    {
        using var parent = Parent("parent", "sim001");
        RunFrom("parent", Config.With(["evaluation.folds=2", "split.train_subjects=sim002", "split.test_subjects=sim003"]));

        var fold = EegModel.ReadConfig(Assert.Single(Directory.GetDirectories(folder["run/folds"])));
        Assert.Equal(Lineage.Checksum(parent), fold.Parent.Checksum);
        Assert.DoesNotContain("sim002", fold.PretrainedOn);
    }

    [Fact]
    public void Without_a_task_the_model_is_fine_tuned_and_its_run_takes_no_other_start()
    {
        using var parent = Parent("parent", "sim001");
        Parent("stranger", "sim002").Dispose();
        const string Brief = "{steps: 1, batch_size: 4}";
        var config = ExperimentConfig.FromOverrides([$"evaluation.finetune={Brief}", $"evaluation.supervised={Brief}"]);

        var result = RunFrom("parent", config);

        Assert.Equal(EvaluationMethod.Finetune, result.Primary);
        Assert.Equal(["sim001"], result.Split.Pretrain);
        Assert.Equal(Lineage.Checksum(parent), Lineage.ChecksumOfSaved(folder["run"]));
        Assert.Contains("another start", Tiny.Refusal(() => RunFrom("stranger", config)));
        Assert.Contains("another start", Tiny.Refusal(() => Experiment.Run(Tiny.Data, config, folder["run"], Tiny.Context)));
        Assert.Contains("would be lost", Tiny.Refusal(() => RunFrom("run", config)));
    }

    [Theory]
    [InlineData("training.steps=1", null)]
    [InlineData("encoder.width=16", null)]
    [InlineData("encoder.width=64", "encoder.width is 64, but the model has 16")]
    [InlineData("encoder.width=null", "encoder.width is null, but the model has 16")]
    [InlineData("encoder=eegnet", "encoder.type is \"eegnet\"")]
    [InlineData("preprocessing.rate_hz=128", "preprocessing.rate_hz is 128")]
    public void Only_keys_that_contradict_the_model_are_warned_of(string setting, string? expected)
    {
        using var model = EegModel.Create(Tiny.Store, Tiny.Transformer, context: Tiny.Context);
        model.Save(folder.Path);
        using var start = new StartingModel(folder.Path);
        var warnings = new List<string>();

        var config = start.Adopt(ExperimentConfig.FromOverrides([setting]), warnings.Add);

        Assert.Equal(Tiny.Transformer, config.Encoder);
        Assert.Equal(model.Preprocessing.RateHz, config.Preprocessing.RateHz);
        Assert.Equal(expected is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, warning => Assert.Contains(expected, warning));
    }

    [Fact]
    public void A_cap_is_seeded_and_nested_and_the_model_remembers_only_what_it_saw()
    {
        IReadOnlyList<string> Seen(int cap, int seed)
        {
            var split = SubjectSplit.Create(Tiny.Store, new() { TestSubjects = ["sim004"], PretrainRecordings = cap }, seed);
            using var model = Pretrainer.Pretrain(Tiny.Store, split, Tiny.Recipe(1), context: Tiny.Context);
            Assert.Equal(Math.Min(cap, 3) * HashesOfARecording, model.Config.SignalHashes.Count);
            if (cap == 1)
            {
                using var alone = Parent($"alone-{seed}", Assert.Single(model.PretrainedOn));
                Assert.Equal(Tiny.Weights(alone.Encoder), Tiny.Weights(model.Encoder));
            }

            return model.PretrainedOn;
        }

        Assert.ProperSubset(Seen(2, 0).ToHashSet(), Seen(1, 0).ToHashSet());
        Assert.Equal(["sim001", "sim002", "sim003"], Seen(9, 0));
        var firsts = Enumerable.Range(0, 40).Select(seed => new RecordingCap(1, seed).Draw(Tiny.Store.Recordings, null).Single());
        Assert.Equal(4, firsts.Distinct().Count());
    }

    [Fact]
    public void An_experiment_logs_the_users_monitor()
    {
        var config = Config.With(["monitors={times: 1, windows: 64, viewed_windows: 8}"]);
        Experiment.Pretrain(Tiny.Store.Folder, config, folder.Path, Tiny.Context, [new WidthMonitor()]).Dispose();

        Assert.Equal(16, MetricsLog.Read(folder.Path).Last()["width"]);
    }

    private static SubjectSplit Only(string subject) => new([subject], [], [], []);

    private EegModel Parent(string name, string subject) =>
        Pretrainer.Pretrain(Tiny.Store, Only(subject), Tiny.Recipe(1), folder[name], Tiny.Context);

    private EvaluationResult RunFrom(string model, ExperimentConfig config) =>
        Experiment.RunFrom(folder[model], Tiny.Store.Folder, config, folder["run"], Tiny.Context);

    private sealed class WidthMonitor : EncoderMonitor
    {
        public override string Name => "width";

        public override double Measure(Encoder encoder) => encoder.Width;
    }
}
