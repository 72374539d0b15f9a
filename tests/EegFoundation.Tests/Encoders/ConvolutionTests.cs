using EegFoundation.Kernels;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Encoders;

public sealed class ConvolutionTests
{
    [Theory]
    [InlineData(1, 6, 9, 4, 4)]
    [InlineData(20, 6, 2, 0, 1)]
    [InlineData(6, 20, 64, 31, 32)]
    public void Values_and_gradients_equal_a_padded_convolution_whatever_freed_memory_holds(
        int inputs,
        int outputs,
        int kernel,
        int left,
        int right)
    {
        using var layer = new SignalConvolution(inputs, outputs, kernel, bias: false);
        for (var round = 0; round < 20; round++)
        {
            using var scope = NewDisposeScope();
            Enumerable.Range(8, 10).Select(power => full([1L << power], float.NaN)).ToList().ForEach(litter => litter.Dispose());
            var signal = randn(3, inputs, 1, 100).requires_grad_();
            var plain = nn.functional.pad(signal, [left, right]).unfold(3, kernel, 1);
            var (expected, actual) = (einsum("bihtk,oihk->boht", plain, layer.Weight), layer.call(signal));
            var gradients = new[] { expected, actual }
                .Select(output => autograd.grad([output.square().mean()], [signal, layer.Weight]))
                .ToList();

            Reference.AssertClose(expected, actual);
            Assert.All(gradients[0].Zip(gradients[1]), pair => Reference.AssertClose(pair.First, pair.Second));
        }
    }

    // Some processors get the last filters of these wrong, unless they are checked.
    [Theory]
    [InlineData(64, 36)]
    [InlineData(275, 388)]
    public void A_short_signal_gets_all_its_filters_right(int inputs, int outputs)
    {
        using var scope = NewDisposeScope();
        using var layer = new SignalConvolution(inputs, outputs, 9, bias: false);
        var signal = randn(4, inputs, 1, 3);

        Reference.AssertClose(
            einsum("bihtk,oihk->boht", nn.functional.pad(signal, [4, 4]).unfold(3, 9, 1), layer.Weight),
            layer.call(signal));
    }
}
