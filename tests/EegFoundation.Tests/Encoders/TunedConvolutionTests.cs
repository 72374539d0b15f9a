using EegFoundation.Kernels;
using EegFoundation.Models;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Encoders;

public sealed class TunedConvolutionTests
{
    [Fact]
    public void A_convolution_of_any_shape_has_the_values_and_gradients_of_float64()
    {
        var random = new Random(0);
        for (var trial = 0; trial < 80; trial++)
        {
            using var scope = NewDisposeScope();
            var (inputs, outputs, stride, isSquare) = (random.Next(1, 40), random.Next(1, 40), random.Next(1, 4), trial % 3 == 0);
            var (taps, keepsLength) = (isSquare ? 3 : random.Next(1, 11), trial % 3 == 1);
            var zerosBefore = isSquare ? 1 : keepsLength ? (taps - 1) / 2 : random.Next(taps + 2);
            using var layer =
                isSquare ? SignalConvolution.Square(inputs, outputs, stride)
                : keepsLength ? new SignalConvolution(inputs, outputs, taps)
                : new SignalConvolution(inputs, outputs, taps, stride, zerosBefore);
            var length = taps + random.Next(trial % 4 == 0 ? 300 : 20);
            var input = randn([random.Next(8, 12), inputs, random.Next(1, isSquare ? 7 : 3), length], requires_grad: true);
            Tensor[] sources = [input, .. layer.parameters()];

            var around = isSquare ? 1 : 0;
            var padded = nn.functional.pad(input.@double(), [zerosBefore, keepsLength ? taps / 2 : zerosBefore, around, around]);
            var expected = nn.functional.conv2d(
                padded, sources[1].@double(), sources[2].@double(), [isSquare ? stride : 1, keepsLength ? 1 : stride]);

            AssertSame(expected.@float(), layer.call(input), sources);
        }
    }

    [Theory]
    [InlineData(16)]
    [InlineData(32)]
    public void The_panels_of_either_register_width_give_the_same_on_any_processor(int widest)
    {
        Assert.SkipUnless(TorchThreads.IsAvailable, "The kernel runs under Linux alone.");
        using var scope = NewDisposeScope();
        Tensor[] sources = [.. new[] { randn(5, 51, 1, 40), randn(70, 51, 1, 3), randn(70) }.Select(x => x.requires_grad_())];
        var plan = new ConvolutionPlan(2, 51, 70, new(1, 1, 1, 1, 0), new(40, 38, 3, 1, 0)) { WidestPanel = widest };
        var expected = nn.functional.conv2d(sources[0].@double(), sources[1].@double(), sources[2].@double()).@float();

        AssertSame(expected, DirectConvolution.Apply(sources[0], sources[1], sources[2], plan), sources);
    }

    [Fact]
    public void Elu_has_the_values_and_gradients_of_the_stock_one()
    {
        using var scope = NewDisposeScope();
        using var elu = new VectorElu();
        var input = (randn(3, 7, 1, 2001) * logspace(-6, 2.5, 2001)).requires_grad_();
        var expected = nn.functional.elu(input, 1);

        Assert.True(elu.call(input).allclose(expected, rtol: 1e-6, atol: 0));
        AssertSame(expected, elu.call(input), [input]);
        Assert.True(elu.call(full_like(input, float.NaN)).isnan().all().item<bool>());
    }

    [Fact]
    public void Log_spectra_are_those_of_the_plain_steps()
    {
        using var scope = NewDisposeScope();
        var spectra = fft.rfft(randn(2, 3, 5, 16));

        Reference.AssertClose(LogSpectra.Plain(spectra, 0.01), LogSpectra.Of(spectra, 0.01), 1e-6);
    }

    [Theory]
    [MemberData(nameof(EncoderContractTests.Encoders), MemberType = typeof(EncoderContractTests))]
    public void An_encoder_works_in_bfloat16_on_the_CPU(string name)
    {
        using var model = EegModel.Create(
            Tiny.Store, Catalog.Encoder(name), windowS: Catalog.WindowOf(name), context: Tiny.Context);
        using var scope = NewDisposeScope();
        var encoder = model.Encoder;
        var windows = randn(3, encoder.Channels, encoder.Input.Samples);
        Tensor Lowered()
        {
            using var autocast = new Autocast(CPU);
            return encoder.Embed(windows).@float();
        }

        encoder.eval();
        var exact = encoder.Embed(windows);
        Assert.InRange(((Lowered() - exact).norm() / exact.norm()).item<float>(), 0, 0.05);

        encoder.train();
        (Lowered() * randn_like(exact)).sum().backward();
        Assert.All(encoder.named_parameters(), entry =>
            Assert.True(entry.parameter.grad?.isfinite().all().item<bool>(), entry.name));
    }

    // Which shapes fail in bfloat16 depends on the processor, so none may reach it.
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Convolutions_on_the_CPU_stay_in_float32_under_autocast(int groups)
    {
        using var scope = NewDisposeScope();
        using var layer = new SignalConvolution(4, 4, 16, groups: groups);
        var input = randn(8, 4, 1, 50).to(ScalarType.BFloat16);
        var expected = layer.call(input.@float());

        using var autocast = new Autocast(CPU);
        Assert.True(expected.equal(layer.call(input)).all().item<bool>());
    }

    private static void AssertSame(Tensor expected, Tensor actual, Tensor[] sources)
    {
        Assert.Equal(expected.shape, actual.shape);
        var direction = randn_like(expected).detach();
        Tensor[] WithGradients(Tensor output) => [output, .. autograd.grad([output], sources, [direction])];
        Assert.All(WithGradients(expected).Zip(WithGradients(actual)), pair =>
            Reference.AssertClose(pair.First, pair.Second, 2e-5 * Math.Max(1, pair.First.abs().max().item<float>())));
    }
}
