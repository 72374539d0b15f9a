using EegFoundation.Augmentations;
using EegFoundation.Encoders;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Encoders;

public sealed class TransformerTests
{
    private static readonly Reference Plain = Reference.Load("Encoders/transformer_reference.json");
    private static readonly SignalShape Epoch = new(100, 3000);

    [Theory]
    [InlineData("pre_cls")]
    [InlineData("post_mean")]
    public void Packed_outputs_and_gradients_equal_those_of_the_padded_PyTorch_model(string name)
    {
        using var scope = NewDisposeScope();
        using var encoder = Load(name);
        var mask = new TokenMask(10, [.. Enumerable.Range(0, 6).Select(row => Plain["kept"][row].Integers)]);

        var masked = encoder.EmbedMasked([Plain["signals"].Tensor], [mask], null)[0];
        (masked * Plain["direction"].Tensor).sum().backward();

        Reference.AssertClose(Plain[name]["masked"].Tensor, masked);
        Assert.All(encoder.named_parameters(), entry =>
            Reference.AssertClose(Plain[name]["gradients"][entry.name].Tensor, entry.parameter.grad, 1e-4));
        Reference.AssertClose(Plain[name]["whole"].Tensor, encoder.Embed(Plain["signals"].Tensor));
        Reference.AssertClose(Plain[name]["tokens"].Tensor, encoder.Tokens(Plain["signals"].Tensor.narrow(0, 0, 1)));
    }

    [Theory]
    [InlineData("pre_cls")]
    [InlineData("post_mean")]
    public void Each_layers_tokens_attention_and_features_equal_those_of_the_PyTorch_model(string name)
    {
        using var scope = NewDisposeScope();
        using var encoder = Load(name);
        var (window, tokens) = (Plain["signals"].Tensor.narrow(0, 0, 1), Plain[name]["layer_tokens"].Tensor);

        Reference.AssertClose(tokens[0], encoder.LayerTokens(window, 0));
        foreach (var layer in new[] { 1, 2 })
        {
            using var cut = encoder.Options.AtLayer(layer).Build(Epoch);
            TensorState.Copy(encoder.state_dict(), cut.state_dict(), name);

            Reference.AssertClose(tokens[layer], encoder.LayerTokens(window, layer));
            Reference.AssertClose(Plain[name]["attention"][layer - 1].Tensor, encoder.AttentionWeights(window, layer));
            Reference.AssertClose(name == "pre_cls" ? tokens[layer].select(1, 0) : tokens[layer].mean([1]), cut.Embed(window));
        }
    }

    [Theory]
    [InlineData(TokenPooling.Cls)]
    [InlineData(TokenPooling.Mean)]
    public void Views_of_many_lengths_embed_together_as_they_do_alone(TokenPooling pooling)
    {
        using var scope = NewDisposeScope();
        using var encoder = (Tiny.Transformer with { Pooling = pooling }).Build(Epoch);
        var random = new RandomSource(1);
        random.SeedTorch();
        for (var trial = 0; trial < 10; trial++)
        {
            var views = Enumerable
                .Range(0, 1 + random.Next(6))
                .Select(_ => randn(1 + random.Next(3), 1, 100 + random.Next(1500)))
                .ToList();
            Assert.All(encoder.EmbedAll(views).Zip(views), pair => Reference.AssertClose(encoder.Embed(pair.Second), pair.First));
        }
    }

    [Theory]
    [InlineData(TransformerPreset.Base, NormPlacement.Post, 5_273_856)]
    [InlineData(TransformerPreset.Base, NormPlacement.Pre, 5_274_368)]
    [InlineData(TransformerPreset.Large, NormPlacement.Post, 25_246_208)]
    public void Presets_have_the_published_sizes(TransformerPreset preset, NormPlacement norm, long parameters)
    {
        using var encoder = new TransformerOptions { Preset = preset, Norm = norm }.Build(Epoch);
        Assert.Equal(parameters, encoder.ParameterCount());
    }

    [Fact]
    public void Channels_are_averaged_or_joined()
    {
        using var scope = NewDisposeScope();
        using var joining = (Tiny.Transformer with { ChannelPooling = ChannelPooling.Join }).Build(
            Epoch with
            {
                Montage = ["C3", "C4"],
            });
        using var averaging = Tiny.Transformer.Build(Epoch);
        TensorState.Copy(joining.state_dict(), averaging.state_dict(), "test");
        var windows = randn(3, 2, 500);
        var (left, right) = (joining.Embed(windows.narrow(1, 0, 1)), joining.Embed(windows.narrow(1, 1, 1)));

        Reference.AssertClose(cat([left, right], 1), joining.EmbedWhole(windows));
        Reference.AssertClose((left + right) / 2, averaging.EmbedWhole(windows));
    }

    private static Encoder Load(string name)
    {
        var options = new TransformerOptions
        {
            Layers = 2,
            Width = 6,
            Heads = 2,
            FeedForward = 8,
            FrameS = 0.1,
            HopS = 0.05,
        };
        var encoder = (
            name == "pre_cls"
                ? options
                : options with
                {
                    Norm = NormPlacement.Post,
                    Activation = Activation.Relu,
                    Pooling = TokenPooling.Mean,
                    LogSpectrum = false,
                }
        ).Build(Epoch);
        var weights = Plain[name]
            ["weights"]
            .Json.EnumerateObject()
            .ToDictionary(entry => entry.Name, entry => new Reference(entry.Value).Tensor);
        TensorState.Copy(weights, encoder.state_dict(), name);
        return encoder;
    }
}
