using System.Runtime.InteropServices;
using System.Text.Json;
using EegFoundation.Augmentations;
using EegFoundation.Encoders;
using EegFoundation.Encoders.CBraMod;
using EegFoundation.Encoders.Labram;
using EegFoundation.Encoders.Published;
using EegFoundation.Encoders.PublishedBiot;
using EegFoundation.Encoders.Transformer;
using EegFoundation.Recordings;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Encoders;

public sealed class PublishedEncoderTests : IDisposable
{
    private static readonly string[] Bipolar = ["C3-M2", "C4-M1", "Fp1-F7"];
    private readonly IDisposable scope = NewDisposeScope();

    public static TheoryData<string> Models => ["BIOT", "CBraMod", "LaBraM"];

    public void Dispose() => scope.Dispose();

    [Theory]
    [MemberData(nameof(Models))]
    public void Tokens_and_embeddings_equal_those_of_the_authors_code(string model)
    {
        using var encoder = WithAuthorsWeights(model);
        var windows = Stored(model, "input.npy");

        Reference.AssertClose(Stored(model, "tokens.npy").reshape(2, -1, encoder.Width), encoder.Tokens(windows), 1e-4);
        Reference.AssertClose(Stored(model, "embedding.npy"), encoder.Embed(windows), 1e-4);
    }

    [Fact]
    public void Labram_gives_the_authors_class_token()
    {
        using var encoder = WithAuthorsWeights("LaBraM", TokenPooling.Cls);
        var (windows, expected) = (Stored("LaBraM", "input.npy"), Stored("LaBraM", "tokens_cls_mode.npy"));

        Reference.AssertClose(expected, encoder.LayerTokens(windows, 2), 1e-4);
        Reference.AssertClose(expected.select(1, 0), encoder.Embed(windows), 1e-4);
    }

    // The authors' counts; CBraMod's is less the layer that rebuilds patches.
    [Theory]
    [InlineData("BIOT", 3_186_688)]
    [InlineData("CBraMod", 4_923_800 - 40_200)]
    [InlineData("LaBraM", 5_819_936)]
    public void The_default_size_is_the_published_one(string model, int parameters)
    {
        using var encoder = Defaults(model).Build(new SignalShape(200, 800, Bipolar));
        Assert.Equal(parameters, encoder.ParameterCount());
    }

    [Fact]
    public void Channels_find_their_rows_by_name()
    {
        string[] montage = ["Cz", "T7", "M2", "C3-AVG", "P8-O2"];
        using var biot = (PublishedBiotEncoder)Small("BIOT");

        Assert.Equal([16, 17, 0], biot.Rows);
        Assert.Equal([42, 38, 94, 40, 128], LabramChannels.Rows("LaBraM", montage, new()));
        Assert.Equal([42, 89, 96, 40, 128], LabramChannels.Rows("LaBraM", montage, new() { PreferredNames = ["T3", "A2"] }));
    }

    [Fact]
    public void A_channel_without_a_row_is_refused_by_name()
    {
        var input = new SignalShape(200, 800, [.. Bipolar, "Fpz-Cz"]);
        var sixteenRows = new PublishedBiotOptions { ChannelRows = 16 };

        Assert.Contains("no embedding for Fpz-Cz.", Tiny.Refusal(() => new LabramOptions().Build(input)));
        Assert.Contains("for C3-M2, C4-M1, Fpz-Cz.", Tiny.Refusal(() => sixteenRows.Build(input)));
    }

    [Fact]
    public void A_window_beyond_the_table_of_times_is_refused_or_embedded_in_pieces()
    {
        using var encoder = Small("LaBraM");
        var windows = randn(2, 3, 6000);
        var pieces = (encoder.Embed(windows.narrow(2, 0, 3200)) + encoder.Embed(windows.narrow(2, 2800, 3200))) / 2;

        Assert.Contains("'labram' takes windows of at most 3200 samples", Tiny.Refusal(() => encoder.Embed(windows)));
        Reference.AssertClose(pieces, encoder.EmbedWhole(windows));
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void Other_shapes_are_refused_and_a_remainder_is_dropped(string model)
    {
        using var encoder = Small(model);
        var windows = randn(2, 3, 899);

        Assert.Contains("at least 200 samples", Tiny.Refusal(() => encoder.Embed(windows.narrow(2, 0, 199))));
        Assert.Contains("[batch, 3, samples]", Tiny.Refusal(() => encoder.Tokens(windows.narrow(1, 0, 2))));
        Reference.AssertClose(encoder.Embed(windows.narrow(2, 0, 800)), encoder.Embed(windows));
    }

    [Theory]
    [InlineData("CBraMod")]
    [InlineData("LaBraM")]
    public void The_parts_of_a_window_are_stretches_of_time_and_not_channels(string model)
    {
        using var encoder = Small(model);
        var windows = randn(2, 3, 800);
        var ofFirstHalf = encoder.Tokens(windows).index_select(1, tensor(new long[] { 0, 1, 4, 5, 8, 9 }));

        Reference.AssertClose(ofFirstHalf.mean([1]), encoder.EmbedParts(windows, 2).select(1, 0));
    }

    [Fact]
    public void Biot_embeds_a_masked_window_as_if_the_masked_frames_were_not_there()
    {
        using var encoder = Small("BIOT");
        var windows = randn(1, 3, 500);
        var firstTwoFrames = new TokenMask(12, [[0, 1, 4, 5, 8, 9]]);

        var masked = encoder.EmbedMasked([windows], [firstTwoFrames], new BatchRandom(new RandomSource(0), 0, 1, CPU))[0];

        Reference.AssertClose(encoder.Embed(windows.narrow(2, 0, 300)), masked, 1e-4);
    }

    [Fact]
    public void Half_of_cbramods_heads_attend_across_channels_and_half_across_time()
    {
        using var encoder = Small("CBraMod");

        // The second channel's third patch is token 6.
        var weights = encoder.AttentionWeights(randn(1, 3, 800), 2)[0].select(1, 6);

        Assert.Equal([2, 6, 10], weights[0].nonzero().flatten().data<long>().ToArray());
        Assert.Equal([4, 5, 6, 7], weights[3].nonzero().flatten().data<long>().ToArray());
        Reference.AssertClose(ones(4), weights.sum(dim: 1));
    }

    [Theory]
    [InlineData("BIOT", 21, 3)]
    [InlineData("CBraMod", 12, 3)]
    [InlineData("LaBraM", 13, 4)]
    public void Layers_offer_their_tokens_and_attention_and_hold_every_parameter(string model, int tokens, int layers)
    {
        using var encoder = Small(model);
        var windows = randn(2, 3, 800);

        Assert.Equal([2, tokens, encoder.Width], encoder.LayerTokens(windows, 0).shape);
        Assert.Equal([2, 4, tokens, tokens], encoder.AttentionWeights(windows, 1).shape);
        Assert.Equal(layers, encoder.Layers().Count());
        Assert.Equal(encoder.ParameterCount(), encoder.Layers().Sum(layer => layer.ParameterCount()));
    }

    private static PublishedEncoderOptions Defaults(string model) =>
        model switch
        {
            "BIOT" => new PublishedBiotOptions(),
            "CBraMod" => new CBraModOptions(),
            _ => new LabramOptions(),
        };

    private static Encoder Small(string model)
    {
        manual_seed(0);
        var encoder = (Defaults(model) with { Preset = PublishedPreset.Small }).Build(new SignalShape(200, 800, Bipolar));
        encoder.eval();
        return encoder;
    }

    private static Reference Facts(string model) =>
        new(JsonElement.Parse(File.ReadAllText(TestPaths.Shared($"checkpoints/{model}/facts.json"))));

    internal static Tensor Stored(string model, string file)
    {
        long[] shape = [.. Facts(model)["array_shapes"][file].Integers.Select(length => (long)length)];
        var values = MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(TestPaths.Shared($"checkpoints/{model}/{file}")));
        return tensor(values[^(int)shape.Aggregate((product, length) => product * length)..].ToArray(), shape);
    }

    // The weights come from braindecode's file, under the authors' keys.
    internal static Encoder WithAuthorsWeights(string model, TokenPooling pooling = TokenPooling.Mean)
    {
        var facts = Facts(model);
        (EncoderOptions Options, Func<string, string?> Ours, Func<string, bool> IsUnused) kind = model switch
        {
            "BIOT" => (
                new PublishedBiotOptions { Layers = 2, TimeRows = 500 },
                PublishedBiotKeys.Ours,
                PublishedBiotKeys.IsUnused),
            "CBraMod" => (new CBraModOptions { Layers = 2 }, CBraModKeys.Ours, CBraModKeys.IsUnused),
            _ => (
                new LabramOptions { Layers = 2, Pooling = pooling },
                key => LabramKeys.Ours(key, pooling),
                key => LabramKeys.IsUnused(key, pooling)),
        };
        string[] montage = [.. facts["channels"].Json.EnumerateArray().Select(name => ChannelName.Canonical(name.GetString()!))];
        var encoder = kind.Options.Build(new SignalShape(200, (int)facts["samples"].Number, montage));

        using var file = SafeTensors.Read(TestPaths.Shared($"checkpoints/{model}/braindecode.safetensors"));
        var weights = encoder.state_dict().Where(entry => LabramKeys.MayStayAsBuilt(entry.Key, pooling)).ToDictionary();
        foreach (var key in facts["keys"].Json.EnumerateObject().Select(entry => entry.Name))
        {
            var bare = key.Replace("student.", "");
            if (!kind.IsUnused(bare))
            {
                var stored = model == "CBraMod" ? key : facts["braindecode"]["key_map"][key].Json.GetString()!;
                weights[kind.Ours(bare)!] = file.Tensors[stored];
            }
        }

        TensorState.Copy(weights, encoder.state_dict(), model);
        encoder.eval();
        return encoder;
    }
}
