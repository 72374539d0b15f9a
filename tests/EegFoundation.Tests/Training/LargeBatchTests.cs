using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Training;

public sealed class LargeBatchTests
{
    [Fact]
    public void A_micro_batch_of_one_sample_is_refused_at_once_only_where_batch_norm_would_get_one_value()
    {
        var recipe = Tiny.Recipe() with { Training = new TrainingOptions { Steps = 1, BatchSize = 5, MicroBatchSize = 2 } };
        void Train(PretrainingOptions options) =>
            Pretrainer.Pretrain(Tiny.Store, Tiny.Split, options, null, Tiny.Context).Dispose();

        Assert.Contains("a part of one sample", Tiny.Refusal(() => Train(recipe with { Task = Catalog.Task("simsiam") })));
        Train(recipe with { Encoder = Catalog.Encoder("eegnet") });
    }

    [Theory]
    [InlineData("contrastive")]
    [InlineData("dino")]
    public void The_cached_gradient_is_the_direct_one_with_dropout_on(string name)
    {
        using var scope = NewDisposeScope();
        using var task = Catalog.Task(name).Build(Catalog.Encoder("transformer dropout=0.3").Build(new SignalShape(100, 1600)));
        task.to(Devices.Resolve(Tiny.OnTestDevice));
        var (signals, step) = (randn(10, 2, 1600).to(task.Device()), new TrainingStep(0, 10));
        Range[] parts = [0..4, 4..8, 8..10];
        Tensor[] Forward(Range part)
        {
            new RandomSource(part.Start.Value).SeedTorch();
            return task.Forward(Batch.FromSignals(signals[TensorIndex.Slice(part.Start.Value, part.End.Value)], 100));
        }

        var byPart = parts.Select(Forward).ToList();
        task.Loss([.. byPart[0].Select((_, index) => cat([.. byPart.Select(outputs => outputs[index])]))], step).backward();
        var trained = task.parameters().Where(parameter => parameter.requires_grad).ToList();
        var direct = trained.ConvertAll(parameter => parameter.grad.clone());
        task.zero_grad();
        new Backpropagation(task, Communicator.OneProcess, parts, Forward).Run(step);

        Assert.All(trained, (parameter, index) =>
            Reference.AssertClose(direct[index], parameter.grad, 1e-5 * Math.Max(1, direct[index].abs().max().item<float>())));
    }

    [Fact]
    public void A_batch_that_is_read_ahead_reaches_the_device_as_it_is_in_the_store()
    {
        using var scope = NewDisposeScope();
        var (device, seed) = (Devices.Resolve(Tiny.OnTestDevice), new RandomSource(0));
        using var task = Catalog.Task("contrastive").Build(Tiny.Transformer.Build(new SignalShape(100, 1600)));
        var samples = UnlabelledSamples.TryCreate(Tiny.Store, Tiny.Store.Subjects, task.Windows, null);
        using var loader = new BatchLoader(samples, seed, 8, 4..8, device);

        for (var step = 0; step < 4; step++)
        {
            using var taken = loader.Take(step);
            var signals = taken.Signals(1, 3, device);
            loader.ReadWhile(step + 1, () => { });

            var drawn = Enumerable.Range((8 * step) + 5, 3).Select(number => samples.Draw(seed, number));
            using var direct = new HostBatch([.. drawn], samples.WindowSamples);
            Assert.Equal(device.type, signals.device_type);
            Assert.True(direct.Signals(0, 3, CPU).equal(signals.cpu()).all().item<bool>());
        }
    }

    [Fact]
    public void Micro_batches_under_batch_norm_are_warned_of()
    {
        var warnings = new List<string>();
        var recipe = Tiny.Recipe() with
        {
            Encoder = Catalog.Encoder("usleep"),
            Training = new()
            {
                Steps = 1,
                BatchSize = 4,
                MicroBatchSize = 2,
            },
        };
        Pretrainer.Pretrain(Tiny.Store, Tiny.Split, recipe, context: Tiny.Context with { Warn = warnings.Add }).Dispose();
        Assert.Contains("batch norm", Assert.Single(warnings));
    }

    [Theory]
    [MemberData(nameof(LongRunTests.Tasks), MemberType = typeof(LongRunTests))]
    public void Bfloat16_stays_near_float32_and_keeps_float32_weights(string task)
    {
        using var folder = new TempFolder();
        var encoder = Catalog.Encoder(
            task switch
            {
                "maeeg" or "bendr" => "bendr",
                "brainbert" => $"{task} embedding=PooledConvolution",
                "masked-patches" => "cbramod",
                "contrawr" => "contrawr-cnn",
                "simclr" => "usleep",
                "biot" => "biot attention=kernel",
                _ => "transformer",
            });
        double FirstLoss(Precision precision)
        {
            var recipe = Tiny.Recipe() with
            {
                Task = Catalog.Task(task),
                Encoder = encoder,
                Training = new()
                {
                    Steps = 2,
                    BatchSize = 16,
                    MicroBatchSize = 8,
                    Precision = precision,
                },
            };
            using var model = Pretrainer.Pretrain(Tiny.Store, Tiny.Split, recipe, folder[$"{precision}"], Tiny.OnTestDevice);
            Assert.All(model.Encoder.parameters(), parameter => Assert.Equal(ScalarType.Float32, parameter.dtype));
            return MetricsLog.Read(folder[$"{precision}"])[0]["loss"];
        }

        Assert.InRange(Math.Abs(FirstLoss(Precision.Bfloat16) - FirstLoss(Precision.Float32)), 1e-9, 0.05);
    }

    [Fact]
    public void A_device_without_autocast_is_refused() =>
        Assert.Contains("Use float32", Tiny.Refusal(() => Autocast.Check(META)));
}
