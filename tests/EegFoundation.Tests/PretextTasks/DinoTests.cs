using EegFoundation.Encoders;
using EegFoundation.PretextTasks;
using EegFoundation.PretextTasks.Dino;
using EegFoundation.PretextTasks.Heads;
using EegFoundation.Training;
using static TorchSharp.torch;

namespace EegFoundation.Tests.PretextTasks;

public sealed class DinoTests
{
    private static DinoOptions Options => (DinoOptions)Catalog.Task("dino");

    [Fact]
    public void The_teacher_follows_the_student_with_a_momentum_that_rises_along_a_cosine()
    {
        using var scope = NewDisposeScope();
        using var task = Options.Build(Tiny.Transformer.Build(new SignalShape(100, 1600)));
        var outputs = task.Forward(Batches.Of(randn(3, 2, 1600)));
        using var noGradient = no_grad();
        task.get_parameter("encoder.cls").fill_(1);
        task.get_parameter("teacher.cls").fill_(0);

        task.AfterStep(outputs, new TrainingStep(50, 100)); // halfway from 0.9 to 1

        Assert.Equal(
            [
                [3, 10, 8],
                [3, 2, 8],
            ],
            outputs.Select(output => output.shape));
        Reference.AssertClose(full(1, 16, 0.05f), task.Result.get_parameter("cls"));
    }

    [Fact]
    public void Prototypes_are_frozen_at_first()
    {
        using var task = (Options with { FrozenPrototypesShare = 0.1 }).Build(Tiny.Transformer.Build(new SignalShape(100, 1600)));
        IEnumerable<string> Frozen(int step) =>
            task.named_parameters().Select(entry => entry.name).Where(name => task.IsFrozen(name, new(step, 100)));

        Assert.Equal(["head.prototypes"], Frozen(9));
        Assert.Empty(Frozen(10));
    }

    [Theory]
    [InlineData(DinoCentering.Sinkhorn)]
    [InlineData(DinoCentering.Mean)]
    public void Accumulated_micro_batches_give_the_loss_and_gradient_of_the_whole_batch(DinoCentering centering)
    {
        using var folder = new TempFolder();
        List<Dictionary<string, double>> Run(int micro)
        {
            var recipe = Tiny.Recipe(3) with { Task = Options with { Centering = centering } };
            recipe = recipe with { Training = recipe.Training with { MicroBatchSize = micro, LearningRate = 1e-7 } };
            Pretrainer.Pretrain(Tiny.Store, Tiny.Split, recipe, folder[$"{micro}"], Tiny.Context).Dispose();
            return MetricsLog.Read(folder[$"{micro}"]);
        }

        Assert.All(Run(8).Zip(Run(3)), rows =>
        {
            Assert.Equal(rows.First["loss"], rows.Second["loss"], 1e-3);
            Assert.Equal(1, rows.First["gradient_norm"] / rows.Second["gradient_norm"], 1e-2);
        });
    }

    [Fact]
    public void The_head_starts_from_spread_weights()
    {
        using var head = new DinoProjectionHead(64, Options.HiddenWidth, Options.BottleneckWidth, Options.Prototypes);
        Assert.Equal(0.02, head.get_parameter("layers.0.weight").std().item<float>(), 0.003);
    }
}
