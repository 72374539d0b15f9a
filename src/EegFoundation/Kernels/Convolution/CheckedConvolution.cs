using System.Collections.Concurrent;
using EegFoundation.Runtime;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Kernels;

/// <summary>
/// libtorch's convolution, tried once on random numbers for each shape. On some processors oneDNN gets the last, partly filled
/// block of filters wrong for certain shapes, such as short signals. Those get filters of zeros added, to fill the block.
/// </summary>
internal sealed record CheckedConvolution(long[] Strides, long[] Padding, int Groups)
{
    private const int ByProducts = 0;
    private const double Tolerance = 1e-4;
    private static readonly int[] Blocks = [1, 32, 64, 192];
    private static readonly ConcurrentDictionary<string, int> Chosen = [];

    /// <summary>
    /// On the CPU it works in float32 even under autocast. In bfloat16, libtorch's convolutions there may hang or give values
    /// that are not finite, depending on the processor and the shape.
    /// </summary>
    public Tensor Apply(Tensor input, Tensor weight, Tensor? bias) =>
        input.device_type == DeviceType.CPU
            ? Autocast.Outside(input, exact => Checked(exact, weight, bias))
            : Run(input, weight, bias, 1);

    private Tensor Checked(Tensor input, Tensor weight, Tensor? bias)
    {
        if (weight.dtype != ScalarType.Float32)
        {
            return Run(input, weight, bias, 1);
        }

        var needsGradients = is_grad_enabled();
        var geometry = string.Join(' ', [.. input.shape, .. weight.shape, .. Strides, .. Padding]);
        var key = $"{geometry} {get_num_threads()} {needsGradients}";
        var block = Chosen.GetOrAdd(key, _ =>
            Blocks
                .Take(Groups == 1 ? Blocks.Length : 1)
                .FirstOrDefault(block => GivesCorrectResults(input.shape, weight.shape, block, needsGradients), ByProducts));
        return Run(input, weight, bias, block);
    }

    private Tensor Run(Tensor input, Tensor weight, Tensor? bias, int block)
    {
        if (block == ByProducts)
        {
            var output = Plain(input, weight);
            return SignalConvolution.FiltersLast(bias is null ? output : output + bias.view(-1, 1, 1));
        }

        if (block == 1)
        {
            return nn.functional.conv2d(
                SignalConvolution.FiltersLast(input),
                SignalConvolution.FiltersLast(weight),
                bias,
                Strides,
                Padding,
                groups: Groups);
        }

        var (outputs, inputs) = ((block - (weight.shape[0] % block)) % block, (block - (weight.shape[1] % block)) % block);
        var wide = Run(
            nn.functional.pad(input, [0, 0, 0, 0, 0, inputs]),
            nn.functional.pad(weight, [0, 0, 0, 0, 0, inputs, 0, outputs]),
            bias is null ? null : nn.functional.pad(bias, [0, outputs]),
            1);
        return SignalConvolution.FiltersLast(wide.narrow(1, 0, weight.shape[0]));
    }

    private Tensor Plain(Tensor input, Tensor weight)
    {
        var padded = nn.functional.pad(input, [Padding[1], Padding[1], Padding[0], Padding[0]]);
        var patches = padded.unfold(2, weight.shape[2], Strides[0]).unfold(3, weight.shape[3], Strides[1]);
        return einsum("bgchwij,gocij->bgohw", patches.unflatten(1, Groups, -1), weight.unflatten(0, Groups, -1)).flatten(1, 2);
    }

    private bool GivesCorrectResults(long[] inputShape, long[] weightShape, int block, bool needsGradients)
    {
        using var scope = NewDisposeScope();
        using var random = new Generator(0);
        Tensor Draw(long[] shape) => randn(shape, requires_grad: needsGradients, generator: random);
        var (input, weight) = (Draw(inputShape), Draw(weightShape));
        var output = Run(input, weight, null, block);

        // A random mix of the first sample's outputs must be its convolution with that mix of the filters, in float64.
        var mix = Draw([Groups, weightShape[0] / Groups, 1, 1, 1]);
        var expected = Plain(input.narrow(0, 0, 1).@double(), (weight.unflatten(0, Groups, -1) * mix).sum(dim: 1).@double())[0];
        var mixed = (output[0].unflatten(0, Groups, -1) * mix.squeeze(4)).sum(dim: 1);
        var agrees = (mixed - expected).norm().ToDouble() <= Tolerance * expected.norm().ToDouble();
        if (!agrees || !needsGradients)
        {
            return agrees;
        }

        // The output is linear in the input and in the weights, so each times its gradient sums to the same.
        var weighted = output * Draw(output.shape).detach();
        var (total, size) = (weighted.sum(ScalarType.Float64).ToDouble(), weighted.norm().ToDouble());
        return autograd
            .grad([weighted.sum()], [input, weight])
            .Zip([input, weight], (gradient, values) => (gradient * values).sum(ScalarType.Float64).ToDouble())
            .All(sum => Math.Abs(sum - total) <= Tolerance * size);
    }
}
