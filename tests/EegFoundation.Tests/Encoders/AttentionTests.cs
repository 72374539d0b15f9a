using EegFoundation.Encoders;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Experiments.Plots;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Encoders;

public sealed class AttentionTests
{
    private static readonly Reference Expected = Reference.Load("Encoders/attention_reference.json");
    private static readonly SignalShape Input = new(100, 600, ["C3", "C4"]);

    [Theory]
    [InlineData("pre", NormPlacement.Pre, AttentionKind.Softmax)]
    [InlineData("post", NormPlacement.Post, AttentionKind.Softmax)]
    [InlineData("none", NormPlacement.None, AttentionKind.Softmax)]
    [InlineData("linformer", NormPlacement.Pre, AttentionKind.Linformer)]
    [InlineData("kernel", NormPlacement.Pre, AttentionKind.Kernel)]
    public void A_layers_weights_equal_PyTorchs(string name, NormPlacement norm, AttentionKind kind)
    {
        using var scope = NewDisposeScope();
        using var layer = new TransformerLayer(
            new(1, 6, 2, 8, 0, norm, Activation.Gelu) { Attention = kind, Projection = (3, 5) });
        var weights = Expected[name]["weights"].Json.EnumerateObject();
        TensorState.Copy(
            weights.ToDictionary(entry => entry.Name, entry => new Reference(entry.Value).Tensor), layer.state_dict(), name);

        Reference.AssertClose(Expected[name]["attention"].Tensor, layer.AttentionWeights(Expected["tokens"].Tensor));
    }

    [Theory]
    [InlineData("transformer", "")]
    [InlineData("biot", "")]
    [InlineData("biot attention=linformer", "")]
    [InlineData("biot attention=kernel original=true pooling=mean", "")]
    [InlineData("brainbert", "")]
    [InlineData("brainbert embedding=StftPatches", "")]
    [InlineData("bendr", "context.")]
    public void The_weights_are_those_that_lead_from_one_layers_tokens_to_the_next(string name, string prefix)
    {
        using var scope = NewDisposeScope();
        manual_seed(0);
        using var encoder = Catalog.Encoder($"{name} layers=3").Build(Input);
        encoder.eval();
        var (windows, state) = (randn(2, encoder.Channels, 600), encoder.state_dict());
        var isPost = name.StartsWith("brainbert", StringComparison.Ordinal);
        Tensor Of(string part) => state.GetValueOrDefault($"{prefix}layers.1.{part}");
        Tensor Linear(string part, Tensor x) => nn.functional.linear(x, Of($"{part}.weight"), Of($"{part}.bias"));
        Tensor Norm(string part, Tensor x, bool applies) =>
            applies && Of($"{part}.weight") is { } gain ? nn.functional.layer_norm(x, gain.shape, gain, Of($"{part}.bias")) : x;

        // The second layer by hand, with the reported weights in place of its own.
        var tokens = encoder.LayerTokens(windows, 1);
        var values = Linear("qkv", Norm("attentionNorm", tokens, !isPost)).chunk(3, 2)[2].unflatten(2, 2, -1).transpose(1, 2);
        var attended = encoder.AttentionWeights(windows, 2).matmul(values).transpose(1, 2).flatten(2);
        tokens = Norm("attentionNorm", tokens + Linear("output", attended), isPost);
        var hidden = nn.functional.gelu(Linear("expand", Norm("feedForwardNorm", tokens, !isPost)));
        tokens = Norm("feedForwardNorm", tokens + Linear("contract", hidden), isPost);
        Reference.AssertClose(tokens, encoder.LayerTokens(windows, 2), 1e-4);

        using var cut = encoder.Options.AtLayer(2).Build(Input);
        cut.eval();
        TensorState.Copy(state, cut.state_dict(), name);
        var signal = tokens.narrow(1, encoder.LeadingTokens, tokens.shape[1] - encoder.LeadingTokens);
        Reference.AssertClose(signal.unflatten(1, encoder.TokensAtATime, -1).mean([1]), cut.Tokens(windows), 1e-4);
    }

    [Fact]
    public void The_map_of_BIOT_merges_its_channels_and_leaves_out_CLS()
    {
        using var scope = NewDisposeScope();
        using var folder = new TempFolder();
        using var encoder = Catalog.Encoder("biot").Build(Input);
        var window = randn(1, 2, 600);
        var all = encoder.AttentionWeights(window, 1).mean([0L, 1]).ToRows(); // CLS, then three frames of each channel

        var map = AttentionPlot.OverTime(encoder, window, 1);
        AttentionPlot.Save(folder["map.png"], encoder, window);

        Assert.Equal((all[1][3] + all[1][6] + all[4][3] + all[4][6]) / 2, map[0][2], 1e-6);
        Assert.Equal("PNG"u8, File.ReadAllBytes(folder["map.png"]).AsSpan(1, 3));
    }

    [Theory]
    [InlineData("eegnet", 1, 2, "'eegnet' offers no")]
    [InlineData("bendr", 0, 2, "layers 1 to 1, and no layer 0")]
    [InlineData("bendr", 2, 2, "no layer 2")]
    [InlineData("brainbert", 1, 2, "takes [batch, 1, samples]")]
    public void What_an_encoder_lacks_is_refused(string name, int layer, int channels, string expected)
    {
        using var scope = NewDisposeScope();
        using var encoder = Catalog.Encoder(name).Build(Input);
        Assert.Contains(expected, Tiny.Refusal(() => encoder.AttentionWeights(randn(1, channels, 600), layer)));
    }
}
