using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Models;
using EegFoundation.PretextTasks;
using EegFoundation.Runtime;
using EegFoundation.Training;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Tests.PretextTasks;

public sealed class TaskContractTests
{
    private const int BatchSize = 6;

    public static TheoryData<string, string> Pairs =>
        [
            .. from task in Catalog.Names<PretextTaskOptions>()
            from encoder in Catalog.Names<EncoderOptions>()
            where !FewPairs || IsMainPair(task, encoder)
            select (task, encoder),
            .. Catalog.Variants.Select(variant =>
                (variant.StartsWith("usleep", StringComparison.Ordinal) ? "simclr" : variant.Split(' ')[0], variant)),
        ];

    // The main pairs alone, for a slow device.
    private static bool FewPairs => Environment.GetEnvironmentVariable("EEGFM_TEST_PAIRS") == "few";

    [Theory]
    [MemberData(nameof(Pairs))]
    public void A_task_keeps_the_contract_with_each_encoder_that_it_accepts(string taskName, string encoderName)
    {
        if (!Accepts(taskName, encoderName))
        {
            var message = Tiny.Refusal(() => Build(taskName, encoderName, 0));
            Assert.Contains($"'{taskName}'", message);
            Assert.Contains($"'{encoderName}'", message);
            return;
        }

        using var folder = new TempFolder();
        using var task = Build(taskName, encoderName, 0);
        var montage = task.Encoder.Options.TakesOneChannel ? null : task.Encoder.Input.Montage;
        var samples = new Repeating(UnlabelledSamples.TryCreate(Tiny.Store, Tiny.Store.Subjects, task.Windows, montage));
        CheckShapesAndGradients(task, samples, pooled: taskName != "seqclr");

        // The other pairs take only the steps that show a leak or a wrong resume; training all of them takes minutes.
        var learns = IsMainPair(taskName, encoderName) || Catalog.Variants.Contains(encoderName);
        var options = new TrainingOptions { Steps = learns ? 30 : 4, BatchSize = BatchSize, LearningRate = 3e-3 };
        var live = new List<long>();
        var context = Tiny.Context with { Progress = new OnProgress(_ => live.Add(Batches.LiveTensors)) };
        void Train(PretextTask trained) =>
            new Trainer(trained, samples, options, new RandomSource(0), context)
            {
                Stage = "test",
                Output = (folder.Path, "recipe"),
            }.Run();
        Train(task);

        var losses = MetricsLog.Read(folder.Path).Select(row => row["loss"]).ToList();
        Assert.All(losses, loss => Assert.True(double.IsFinite(loss)));
        Assert.True(!learns || losses[^8..].Average() < losses[1..9].Average(), string.Join(" ", losses));
        Assert.Single(live.Distinct());

        using var restored = Build(taskName, encoderName, 1);
        Train(restored);
        Assert.Equal(Tiny.Weights(task), Tiny.Weights(restored));
    }

    // They have each task and each encoder.
    private static bool IsMainPair(string task, string encoder) => encoder == Catalog.EncoderFor(task) || task == "contrastive";

    private static bool Accepts(string task, string encoder) =>
        task switch
        {
            "maeeg" or "bendr" => encoder == "bendr",
            "brainbert" => encoder.StartsWith(task, StringComparison.Ordinal),
            "masked-patches" => encoder is "cbramod" or "labram",
            "dino" => encoder is "transformer" or "usleep" or "bendr" or "biot" or "seqclr" or "brainbert"
                or "published-biot" or "cbramod" or "labram",
            _ => true,
        };

    private static PretextTask Build(string task, string encoder, int seed) =>
        (Catalog.Task(task) with { WindowS = Catalog.WindowOf(encoder) })
            .Build(EegModel.Create(Tiny.Store, Catalog.Encoder(encoder), seed, Catalog.WindowOf(encoder), Tiny.Context).Encoder)
            .to(Devices.Resolve(Tiny.OnTestDevice));

    private static void CheckShapesAndGradients(PretextTask task, SampleSource samples, bool pooled)
    {
        using var scope = NewDisposeScope();
        task.train();
        var batch = Batches.Load(samples, BatchSize, task.Device(), out _);
        var outputs = task.Forward(batch);
        var loss = task.Loss(outputs, new TrainingStep(0, 10));
        loss.backward();

        Assert.Empty(loss.shape);
        Assert.All(outputs, output => Assert.Equal(BatchSize, output.shape[0]));
        Assert.Equal([BatchSize, task.Result.Width], task.EmbedView(batch, 1).shape);
        // A task on tokens does not reach a layer that only the pooled vector goes through.
        Assert.All(
            task.named_parameters()
                .Where(entry =>
                    pooled
                    || task.Encoder.Width == task.Encoder.TokenWidth
                    || !entry.name.StartsWith("encoder.output", StringComparison.Ordinal)),
            entry =>
                Assert.True(
                    entry.name.StartsWith("teacher", StringComparison.Ordinal) == entry.parameter.grad is null,
                    entry.name));
    }

    // The same few samples at every step, so that any working loss must fall.
    private sealed class Repeating(SampleSource source) : SampleSource(source.WindowSamples, source.Channels)
    {
        public override Sample Draw(RandomSource seed, long number) => source.Draw(new RandomSource(0), number % BatchSize);
    }
}
