using EegFoundation.Encoders;
using EegFoundation.PretextTasks.BrainBert;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.PretextTasks;

public sealed class BrainBertTests
{
    private const string Pooled = "brainbert embedding=pooled_convolution";

    [Fact]
    public void Intervals_in_time_have_the_widths_asked_for_and_channels_their_own_chance()
    {
        using var scope = NewDisposeScope();
        var options = new BrainBertOptions
        {
            StartProbability = 0.5,
            MinTimeWidth = 4,
            MaxTimeWidth = 6,
            RowStartProbability = 0,
            MaxRowWidth = 1,
        };
        using var task = (BrainBertTask)options.Build(Build(Pooled));

        var (_, masked) = task.Mask(ones(1, 1, 20, 400), new BatchRandom(new RandomSource(0), 0, 1, CPU));

        var rows = masked.data<bool>().Select(hidden => hidden ? 'x' : ' ').Chunk(400).Select(row => new string(row));
        var runs = Assert.Single(rows.Distinct()).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal([4, 5, 6], runs.Select(run => run.Length).Distinct().Order());
    }

    [Fact]
    public void The_sample_decoder_equals_a_transposed_convolution()
    {
        using var scope = NewDisposeScope();
        manual_seed(0);
        using var task = new BrainBertOptions { DecodeSamples = true }.Build(Build(Pooled));
        using var noGradient = no_grad();
        var decoder = (nn.Module<Tensor, Tensor>)task.named_children().Single(child => child.name == "decoder").module;
        decoder.get_parameter("0.bias").zero_();
        var (kernel, tokens) = (decoder.get_parameter("0.weight").t().reshape(16, 2, 8), randn(3, 5, 16));

        var expected = nn.functional.conv_transpose1d(tokens.transpose(1, 2), kernel, stride: 8);

        Reference.AssertClose(expected.unsqueeze(1), decoder.call(tokens));
    }

    [Fact]
    public void The_embedding_holds_the_mean_token_of_each_part_in_turn()
    {
        using var scope = NewDisposeScope();
        manual_seed(0);
        using var encoder = Build($"{Pooled} pooled_parts=2");
        encoder.eval();
        var windows = randn(3, 2, 32);
        var tokens = encoder.Tokens(windows).unbind(1);

        Reference.AssertClose(cat([tokens[0] + tokens[1], tokens[2] + tokens[3]], 1) / 2, encoder.Embed(windows));
        Assert.Equal((32, 16), (encoder.Width, encoder.TokenWidth));
    }

    [Fact]
    public void The_task_counts_unmasked_large_values_only_if_asked()
    {
        using var scope = NewDisposeScope();
        float Counted(bool all)
        {
            using var task = new BrainBertOptions { CountAllLarge = all }.Build(Build(Pooled));
            return task.Forward(Batches.Of(full(1, 2, 80, 2f), "C3", "C4"))[0][0, 3].item<float>();
        }

        Assert.Equal(160, Counted(true));
        Assert.InRange(Counted(false), 0, 80);
    }

    [Fact]
    public void Settings_that_cannot_work_are_refused_by_name()
    {
        using var encoder = Build("brainbert");
        Assert.Contains("decode_samples", Tiny.Refusal(() => new BrainBertOptions { DecodeSamples = true }.Build(encoder)));
        Assert.Contains("min_time_width", Tiny.Refusal(() => new BrainBertOptions { MinTimeWidth = 6 }.Build(encoder)));
    }

    private static Encoder Build(string name) => Catalog.Encoder(name).Build(new SignalShape(100, 3000, ["C3", "C4"]));
}
