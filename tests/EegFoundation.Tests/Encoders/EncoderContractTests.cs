using EegFoundation.Encoders;
using EegFoundation.Encoders.ContraWr;
using EegFoundation.Encoders.USleep;
using EegFoundation.Evaluation.FineTuning;
using EegFoundation.Experiments;
using EegFoundation.Models;
using EegFoundation.PretextTasks.BrainBert;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Encoders;

public sealed class EncoderContractTests
{
    public static TheoryData<string> Encoders => [.. Catalog.Names<EncoderOptions>(), .. Catalog.Variants];

    [Theory]
    [MemberData(nameof(Encoders))]
    public void An_encoder_keeps_the_contract(string name)
    {
        using var folder = new TempFolder();
        using var model = EegModel.Create(
            Tiny.Store,
            Catalog.Encoder(name),
            windowS: Catalog.WindowOf(name),
            context: Tiny.OnTestDevice);
        using var twin = EegModel.Untrained(model.Config, model.Encoder.Device());
        Assert.Equal(Tiny.Weights(model.Encoder), Tiny.Weights(twin.Encoder));
        var (encoder, device, before) = (model.Encoder, model.Encoder.Device(), Batches.LiveTensors);
        using (NewDisposeScope())
        {
            var windows = randn([3, encoder.Channels, encoder.Input.Samples], device: device);
            encoder.train();
            var (embeddings, tokens) = (encoder.Embed(windows), encoder.Tokens(windows));
            (embeddings * randn_like(embeddings)).sum().backward();
            encoder.eval();

            Assert.Equal([3, encoder.Width], embeddings.shape);
            Assert.Equal((3, 3, encoder.TokenWidth), (tokens.ndim, tokens.shape[0], tokens.shape[2]));
            Assert.All(encoder.named_parameters(), entry =>
                Assert.True(entry.parameter.grad?.isfinite().all().item<bool>(), entry.name));
            Reference.AssertClose(encoder.Embed(windows).narrow(0, 1, 1), encoder.Embed(windows.narrow(0, 1, 1)), 1e-4);

            // The shortest window that it claims to take, and a labelled window of another length.
            var shortest = encoder.HasFixedLength ? encoder.Input.Samples : encoder.MinSamples;
            Assert.Equal([3, encoder.Width], encoder.Embed(windows.narrow(2, 0, shortest)).shape);
            Assert.Equal(
                [3, encoder.Width],
                encoder.EmbedWhole(randn([3, 2, (2 * encoder.Input.Samples) + 1], device: device)).shape);
        }

        Assert.Equal(before, Batches.LiveTensors);
        model.Save(folder.Path);
        using var loaded = EegModel.Load(folder.Path, Tiny.OnTestDevice);
        using var scope = NewDisposeScope();
        var signals = randn([2, encoder.Channels, encoder.Input.Samples], device: device);
        Reference.AssertClose(encoder.Embed(signals), loaded.Encoder.Embed(signals), 0);
    }

    [Fact]
    public void Sizes_match_the_published_ones()
    {
        var pair = new SignalShape(100, 3000, ["C3", "C4"]);
        using var thesis = new USleepOptions().Build(pair);
        using var original = new USleepOptions { Variant = USleepVariant.Original }.Build(pair);
        using var head = original.CreateHead(original.TokenWidth, 5);
        using var contraWr = new ContraWrCnnOptions().Build(pair);
        using var contraWrOnShhs = new ContraWrCnnOptions().Build(pair with { Samples = 3750 });

        Assert.Equal((5_110_430, 921), (thesis.ParameterCount(), thesis.Width));
        Assert.Equal(3_114_337, original.ParameterCount() + head.ParameterCount());
        Assert.Equal((25_218, 128, 256), (contraWr.ParameterCount(), contraWr.Width, contraWrOnShhs.Width));
    }

    [Theory]
    [InlineData("biot-original", 16, 3_186_176, 19)]
    [InlineData("biot-original", 18, 3_186_688, 19)]
    [InlineData("seqclr-convolutional", 1, 16_338_754, null)]
    [InlineData("seqclr-recurrent", 1, 518_724, null)]
    [InlineData("jaeger-brainbert", 64, 43_183_144, 47)]
    [InlineData("jaeger-convolution-pooled", 64, 42_592_624, 160)]
    [InlineData("jaeger-convolution-strided", 64, 42_592_624 + 512, 160)]
    [InlineData("jaeger-stft-patches", 64, 917_376, 210)]
    [InlineData("jaeger-convolution-patches", 64, 546_201, 160)]
    [InlineData("jaeger-convolution-only", 64, 1_584 + 1_088, 1280)]
    [InlineData("jaeger-transformer-only", 64, 2_492_224, 1280)]
    [InlineData("mi-eegnet", 64, 3_410, 40)]
    public void A_papers_config_has_its_size(string name, int channels, int parameters, int? tokens)
    {
        using var scope = NewDisposeScope();
        var config = ExperimentConfig.Load(Path.Combine(TestPaths.Root, "configs", $"{name}.yaml"));
        var samples = (int)((config.Task?.WindowS ?? config.Data.Labels.WindowS) * config.Preprocessing.RateHz);
        using var encoder = config.Encoder.Build(
            new SignalShape(config.Preprocessing.RateHz, samples, [.. Enumerable.Range(0, channels).Select(index => $"{index}")])
        );
        using nn.Module counted = config.Task switch
        {
            BrainBertOptions task => task.Build(encoder),
            null => new ClassificationTask(encoder, config.Data.Labels.Resolve([]), new()),
            _ => encoder,
        };

        Assert.Equal(parameters, counted.ParameterCount());
        Assert.Equal(tokens, tokens is null ? null : (int?)encoder.Tokens(randn(1, encoder.Channels, samples)).shape[1]);
    }

    [Theory]
    [InlineData("bendr", 3000, 32)]
    [InlineData("bendr", 10_000, 105)]
    [InlineData("usleep", 3001, 3001)]
    [InlineData("transformer", 3000, 30)]
    public void Windows_give_the_expected_count_of_tokens(string name, int samples, int tokens)
    {
        using var scope = NewDisposeScope();
        using var encoder = Catalog.Encoder(name).Build(new SignalShape(100, samples, ["Cz"]));
        Assert.Equal(tokens, encoder.Tokens(randn(2, 1, samples)).shape[1]);
    }
}
