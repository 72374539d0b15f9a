using EegFoundation.Encoders;
using EegFoundation.Encoders.Bendr;
using EegFoundation.PretextTasks;
using EegFoundation.PretextTasks.Bendr;
using EegFoundation.PretextTasks.Heads;
using EegFoundation.PretextTasks.Maeeg;
using static TorchSharp.torch;

namespace EegFoundation.Tests.PretextTasks;

/// <summary>BENDR's network, and what the two tasks on it share.</summary>
public sealed class BendrTests
{
    private static readonly Reference Expected = Reference.Load("PretextTasks/masked_reference.json");

    private static BendrEncoderOptions Network => (BendrEncoderOptions)Catalog.Encoder("bendr");

    [Fact]
    public void The_embedding_holds_the_mean_and_log_spread_of_the_first_convolutions()
    {
        using var scope = NewDisposeScope();
        using var encoder = Build(Network with { FeatureLayer = 0, PooledConvolutions = 2, PoolSpread = true });
        using var noGradient = no_grad();
        for (var layer = 0; layer < 2; layer++)
        {
            encoder.get_parameter($"convolutions.{layer}.0.weight").copy_(Expected["weights"][layer].Tensor.unsqueeze(2));
            encoder.get_parameter($"convolutions.{layer}.0.bias").zero_();
        }

        Reference.AssertClose(Expected["pooled"].Tensor, encoder.Embed(Expected["signals"].Tensor));
        Assert.Equal(64, encoder.Width);
    }

    [Fact]
    public void Features_are_taken_from_one_place() =>
        Assert.Contains("pooled_convolutions", Tiny.Refusal(() => Build(Network with { PooledConvolutions = 2 })));

    [Theory]
    [InlineData(100)]
    [InlineData(125)]
    [InlineData(51)] // the last band lies above the Nyquist frequency
    public void The_band_power_target_equals_SciPys(int rateHz)
    {
        using var scope = NewDisposeScope();
        Reference.AssertClose(
            Expected["band_power"][$"{rateHz}"].Tensor,
            BandPowerHead.Target(Expected["signals"].Tensor, rateHz),
            1e-4);
    }

    [Theory]
    [InlineData("maeeg")]
    [InlineData("bendr")]
    public void The_band_power_term_adds_its_weighted_squared_error(string name)
    {
        using var scope = NewDisposeScope();
        manual_seed(0);
        static Tensor Loss(PretextTask task) =>
            task.Loss(task.Forward(Batches.Of(Expected["signals"].Tensor, "C3", "C4")), new TrainingStep(0, 1));

        using var plain = BuildTask(name, 0);
        using var weighted = BuildTask(name, 3);
        weighted.load_state_dict(plain.state_dict(), strict: false);
        using (no_grad())
        {
            weighted.get_parameter("bandPower.predict.weight").zero_();
            weighted.get_parameter("bandPower.predict.bias").fill_(0.5);
        }

        var error = Expected["band_power"]["100"].Doubles.Average(target => Math.Pow(0.5 - target, 2));
        Assert.Equal(3 * error, (Loss(weighted) - Loss(plain)).item<float>(), 1e-4);
    }

    [Theory]
    [InlineData("maeeg")]
    [InlineData("bendr")]
    public void The_band_power_term_trains_the_first_convolution(string name)
    {
        Tensor Gradient(double weight)
        {
            manual_seed(0);
            using var task = BuildTask(name, weight);
            task.Loss(task.Forward(Batches.Of(randn(2, 2, 1600), "C3", "C4")), new TrainingStep(0, 1)).backward();
            return task.get_parameter("encoder.convolutions.0.0.weight").grad!.clone();
        }

        using var scope = NewDisposeScope();
        Assert.True((Gradient(2) - Gradient(1)).abs().max().item<float>() > 1e-3);
    }

    [Fact]
    public void A_single_span_is_one_whole_run_that_may_lie_anywhere()
    {
        using var scope = NewDisposeScope();
        using var task = new BendrOptions { SingleSpan = true, Span = 3 }.Build(Build(Network));

        var masked = task.Forward(Batches.Of(zeros(40, 2, 5 * 96), "C3", "C4"))[2];

        var patterns = masked.data<bool>().Select(hidden => hidden ? 'x' : '.').Chunk(5).Select(row => new string(row));
        Assert.Equal(["..xxx", ".xxx.", "xxx.."], patterns.Distinct().Order(StringComparer.Ordinal));
    }

    [Fact]
    public void A_single_span_that_hides_the_whole_window_is_refused()
    {
        using var encoder = Build(Network);
        Assert.Contains("32 tokens", Tiny.Refusal(() => new BendrOptions { SingleSpan = true, Span = 32 }.Build(encoder)));
    }

    private static PretextTask BuildTask(string name, double weight) =>
        name == "maeeg"
            ? new MaeegOptions { BandPowerWeight = weight }.Build(Build(Network))
            : new BendrOptions { BandPowerWeight = weight }.Build(Build(Network));

    private static Encoder Build(BendrEncoderOptions options) => options.Build(new SignalShape(100, 3000, ["C3", "C4"]));
}
