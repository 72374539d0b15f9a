using EegFoundation.Datasets.Windows;
using EegFoundation.Runtime;
using EegFoundation.Training;
using EegFoundation.Training.Optimizers;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Training;

/// <summary>Holds the test device against the CPU, since a GPU has its own packing, buffers and transfers.</summary>
public sealed class DeviceContractTests
{
    [Theory]
    [InlineData("contrastive", "transformer", OptimizerKind.Adamw)]
    [InlineData("contrastive", "biot attention=linformer", OptimizerKind.Lamb)]
    [InlineData("contrastive", "biot attention=kernel pooling=mean", OptimizerKind.Sgd)]
    [InlineData("dino", "transformer", OptimizerKind.Amsgrad)]
    [InlineData("biot", "published-biot", OptimizerKind.Sgd)]
    [InlineData("masked-patches", "labram", OptimizerKind.Sgd)]
    public void A_device_has_the_losses_and_gradient_norms_of_the_CPU(string task, string encoder, OptimizerKind optimizer)
    {
        using var folder = new TempFolder();
        var recipe = Tiny.Recipe() with
        {
            Task = Catalog.Task(task) is EegFoundation.PretextTasks.Dino.DinoOptions dino
                ? dino with { FrozenPrototypesShare = 0.4 }
                : Catalog.Task(task),
            Encoder = Catalog.Encoder($"{encoder} dropout=0"),
            Training = new()
            {
                Steps = 5,
                BatchSize = 8,
                MicroBatchSize = 5,
                Optimizer = optimizer,
                LearningRate = 0.01,
                WeightDecay = 1,
                HeadWeightDecay = 3,
            },
        };
        Tensor Metrics(string name, RunContext context)
        {
            Pretrainer.Pretrain(Tiny.Store, Tiny.Split, recipe, folder[name], context).Dispose();
            return tensor(MetricsLog.Read(folder[name]).SelectMany(row => new[] { row["loss"], row["gradient_norm"] }).ToArray());
        }

        using var ratios = Metrics("device", Tiny.OnTestDevice) / Metrics("cpu", Tiny.Context);
        Assert.All(ratios.data<double>(), ratio => Assert.Equal(1, ratio, 1e-3));
    }

    [Fact]
    public void Targets_and_microvolts_reach_a_device_exactly()
    {
        using var scope = NewDisposeScope();
        var (recording, device) = (Tiny.Store.Of(Tiny.Store.Subjects)[0], Devices.Resolve(Tiny.OnTestDevice));
        long[] targets = [7, -1, (1L << 40) + 1, -(1L << 30) - 1];
        using var host = new HostBatch([.. targets.Select(target => new Sample(recording, [1, 0], [0], [target]))], 100, 2);
        var random = new BatchRandom(new RandomSource(0), 1, 3, device);

        var (expected, batch) = (host.ToBatch(1, 3, null, random, CPU), host.ToBatch(1, 3, null, random, device));

        Assert.Equal(targets[1..], batch.Targets.cpu().data<long>());
        Reference.AssertClose(expected.Microvolt, batch.Microvolt.cpu(), 0);
        Reference.AssertClose(expected.Signals, batch.Signals.cpu(), 0);
    }

    [Fact]
    public void TF32_is_on_only_while_a_GPU_trains()
    {
        var (recipe, seen) = (Tiny.Recipe(1), false);
        var progress = new OnProgress(step => seen |= step.Stage == "pretrain" && backends.cuda.matmul.allow_tf32);
        recipe = recipe with { Training = recipe.Training with { Tf32 = true } };

        Pretrainer.Pretrain(Tiny.Store, Tiny.Split, recipe, context: Tiny.OnTestDevice with { Progress = progress }).Dispose();

        Assert.Equal((Tiny.OnTestDevice.Device != "cpu", false), (seen, backends.cuda.matmul.allow_tf32));
    }
}
