using EegFoundation.Encoders;
using EegFoundation.Encoders.ContraWr;
using EegFoundation.Encoders.USleep;
using EegFoundation.Models;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Encoders;

public sealed class EncoderContractTests
{
    public static TheoryData<string> Encoders => [.. Catalog.Names<EncoderOptions>()];

    [Theory]
    [MemberData(nameof(Encoders))]
    public void An_encoder_keeps_the_contract(string name)
    {
        using var folder = new TempFolder();
        using var model = EegModel.Create(Tiny.Store, Catalog.Encoder(name), windowS: Catalog.WindowS, context: Tiny.Context);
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
            Assert.Equal([3, encoder.Width], encoder.EmbedWhole(randn([3, 2, 3001], device: device)).shape);
        }

        Assert.Equal(before, Batches.LiveTensors);
        model.Save(folder.Path);
        using var loaded = EegModel.Load(folder.Path, Tiny.Context);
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
