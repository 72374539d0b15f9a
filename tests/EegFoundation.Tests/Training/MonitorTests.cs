using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Evaluation.Knn;
using EegFoundation.PretextTasks;
using EegFoundation.Training;
using EegFoundation.Training.Monitors;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Training;

public sealed class MonitorTests
{
    private static readonly MonitorOptions Often = new()
    {
        Times = 2,
        Windows = 64,
        ViewedWindows = 16,
        Views = 2,
    };

    [Fact]
    public void Measures_match_NumPy()
    {
        var expected = Reference.Load("Training/quality_reference.json");
        var views = expected["views"].Tensor;

        Assert.Equal(expected["rankme"].Number, EmbeddingQuality.RankMe(views.select(1, 0)), 1e-5);
        Assert.Equal(expected["lidar"].Number, EmbeddingQuality.Lidar(views), 1e-5);
        Assert.Equal(expected["alignment"].Number, EmbeddingQuality.Alignment(views.select(1, 0), views.select(1, 1)), 1e-5);
        Assert.Equal(expected["uniformity"].Number, EmbeddingQuality.Uniformity(views.select(1, 0)), 1e-5);
    }

    [Fact]
    public void Monitors_reach_the_log_and_TensorBoard_and_change_no_weight()
    {
        using var folder = new TempFolder();
        var split = SubjectSplit.Create(
            Tiny.Store,
            new SplitOptions { ValidationSubjects = ["sim003"], TestSubjects = ["sim004"] });
        var recipe = Tiny.Recipe() with { Encoder = Catalog.Encoder("usleep") };
        var knn = KnnMonitor.TryCreate(Tiny.Store, split, 64);

        using var watched = Pretrainer.Pretrain(
            Tiny.Store,
            split,
            recipe with
            {
                Monitors = Often,
            },
            folder.Path,
            Tiny.Context,
            [knn]);
        using var unwatched = Pretrainer.Pretrain(Tiny.Store, split, recipe, context: Tiny.Context);

        Assert.Equal(Tiny.Weights(unwatched.Encoder), Tiny.Weights(watched.Encoder));
        var events = File.ReadAllText(Directory.GetFiles(folder["tensorboard"]).Single());
        Assert.All(["rankme", "lidar", "alignment", "uniformity", "validation_loss", "validation_knn"], name =>
        {
            Assert.Equal([3, 6], MetricsLog.Read(folder.Path).Where(row => row.ContainsKey(name)).Select(row => row["step"]));
            Assert.Contains(name, events);
        });
    }

    [Fact]
    public void A_collapsing_run_is_named_while_it_runs_and_a_healthy_one_is_not()
    {
        List<string> Warnings(PretextTaskOptions task)
        {
            var (warnings, recipe) = (new List<string>(), Tiny.Recipe(60) with { Task = task, Monitors = Often });
            recipe = recipe with
            {
                Encoder = Catalog.Encoder("thesis-cnn"),
                Training = recipe.Training with { LearningRate = 3e-3 },
            };
            Pretrainer.Pretrain(Tiny.Store, Tiny.Split, recipe, context: Tiny.Context with { Warn = warnings.Add }).Dispose();
            return warnings;
        }

        Assert.Contains("collapsing at step 30", Warnings(new NoNegativesOptions())[0]);
        Assert.Empty(Warnings(Catalog.Task("contrastive")));
    }

    private sealed record NoNegativesOptions : PretextTaskOptions
    {
        protected override PretextTask Create(Encoder encoder) => new NoNegatives(this, encoder);
    }

    private sealed class NoNegatives(NoNegativesOptions options, Encoder encoder) : PretextTask(options, encoder)
    {
        public override Tensor[] Forward(Batch batch) => [Encoder.Embed(batch.Signals)];

        public override Tensor Loss(Tensor[] outputs, TrainingStep step) => (outputs[0] - 1).square().mean();
    }
}
