using EegFoundation.Datasets;
using EegFoundation.Datasets.Windows;
using EegFoundation.Encoders;
using EegFoundation.Encoders.BrainBert;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Evaluation;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Experiments;
using EegFoundation.Experiments.Sizing;
using EegFoundation.Models;
using EegFoundation.PretextTasks;
using EegFoundation.PretextTasks.Bendr;
using EegFoundation.PretextTasks.Dino;
using EegFoundation.Runtime;
using EegFoundation.Training;
using static System.FormattableString;

namespace EegFoundation.Tests.Experiments;

public sealed class ShippedConfigTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(ConfigTests.Shipped), MemberType = typeof(ConfigTests))]
    public void A_config_takes_a_step_on_the_shortest_window_of_its_encoder(string name)
    {
        var config = Load(name);
        var store = Store.Prepare(
            Path.Combine(Tiny.Data, "sim001-PSG.edf"),
            folder.Path,
            preprocessing: config.Preprocessing,
            context: Tiny.Context);

        // One long span is given in tokens, and so needs the config's own window.
        var seconds =
            config.Task is BendrOptions { SingleSpan: true } ? config.Task.WindowS : ShortestWindow(store, config.Encoder);
        var task = config.Task is DinoOptions dino
            ? dino with
            {
                GlobalLengthsS = [seconds],
                LocalLengthsS = [seconds],
            }
            : config.Task;
        using var model = EegModel.Create(store, config.Encoder, windowS: seconds, context: Tiny.Context);
        using var trained = task is null
            ? new ClassificationTask(model.Encoder, new LabelOptions { WindowS = seconds }, config.Evaluation.Supervised)
            : (TrainingTask)(task with { WindowS = seconds }).Build(model.Encoder);
        var montage = config.Encoder.TakesOneChannel ? null : model.Encoder.Input.Montage;
        SampleSource samples = trained is ClassificationTask classifier
            ? new LabelledSamples(
                [.. Labelling.Windows(store.Recordings[0], store.Labels)],
                classifier.WindowSamples,
                new ChannelChoice(montage, 1),
                classifier.SequenceLength)
            : UnlabelledSamples.TryCreate(store, store.Subjects, ((PretextTask)trained).Windows, montage);
        var (training, steps) = (
            (task is null ? config.Evaluation.Supervised : config.Training) with
            {
                Steps = 1,
                BatchSize = 2,
                MicroBatchSize = null,
            },
            new List<RunProgress>());

        new Trainer(trained, samples, training, new RandomSource(0), Tiny.Context with { Progress = new OnProgress(steps.Add) })
        {
            Stage = "test",
        }.Run();

        Assert.Matches(@"loss -?\d", Assert.Single(steps).Detail);
    }

    [Theory]
    [InlineData("quick.yaml", TransformerPreset.Small)]
    [InlineData("recommended.yaml", TransformerPreset.Base)]
    public void The_recommended_options_are_those_of_the_configs(string name, TransformerPreset size)
    {
        var config = Load(name, "evaluation.budgets.shares=");

        Assert.Empty(Json.Differences(
            Json.ToNode(config.Pretraining() with { Monitors = new() }), Json.ToNode(PretrainingOptions.Recommended(size))));
        Assert.Empty(Json.Differences(Json.ToNode(config.Evaluation), Json.ToNode(EvaluationOptions.Recommended)));
    }

    [Fact]
    public void Describe_gives_sizes_that_were_worked_out_by_hand()
    {
        // Two unmasked views of 59 frames: the embedding, the first layer on 60 tokens, the last on CLS, and the head.
        const double Weights =
            (59 * 51 * 256) + (60 * ((4 * 256 * 256) + (2 * 256 * 2048))) + (256 * 256) + (2 * 256 * 2048) + (2 * 256 * 256);
        var config = Load("thesis-contrastive.yaml", "task.max_mask_rate=0", "encoder.layers=2");

        var text = ResultText.Align(Description.Of(config, DataExtent.Of(Tiny.Data, config.Data, Tiny.Context)));

        Assert.Contains(Invariant($"about {Weights * 6 * 2 * 1024 / 1e9:N1} GFLOP"), text);
        Assert.Contains(Invariant($"4.0 hours, {4 * 120 * 2 * 59:N0} tokens"), text);
        Assert.Equal(
            (1_203_151_971, 901_534),
            (Math.Round(Chinchilla.TokensFor(43_183_144)), Math.Round(Chinchilla.ParametersFor(10_631_174))));
        Assert.Contains("\n  temporal-shuffling\n", Eegfm.Succeed("list"));
    }

    private static ExperimentConfig Load(string name, params string[] overrides) =>
        ExperimentConfig.Load(Path.Combine(TestPaths.Root, "configs", name), overrides);

    // The length that an encoder takes does not depend on its size.
    private static double ShortestWindow(Store store, EncoderOptions options)
    {
        using var model = EegModel.Create(
            store,
            options switch
            {
                BrainBertEncoderOptions large => large with { Layers = 0 },
                TransformerOptions large => large with { Layers = 1 },
                _ => options,
            },
            context: Tiny.Context);
        return Math.Max(0.01, model.Encoder.MinSamples / store.Preprocessing.RateHz);
    }
}
