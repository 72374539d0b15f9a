using EegFoundation.Encoders.Transformer;
using EegFoundation.Kernels;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Encoders;

public sealed class TunedLayerTests
{
    [Theory]
    [InlineData(1, 64, 64, 1)]
    [InlineData(7, 128, 576, 3)]
    [InlineData(803, 320, 192, 2)]
    [InlineData(512, 256, 2048, 2)]
    public void The_matrix_kernel_gives_the_values_and_gradients_of_libtorchs(int rows, int inputs, int outputs, int threads)
    {
        using var scope = NewDisposeScope();
        using var layer = new Dense(inputs, outputs);
        var (input, direction) = (
            randn(rows + 1, inputs).narrow(0, 1, rows).requires_grad_(),
            randn(rows, outputs) / Math.Sqrt(rows));
        Tensor[] With(Tensor output) => [output, .. autograd.grad([output], [input, layer.Weight, layer.Bias], [direction])];

        // Without AVX-512 the kernel stands aside.
        set_num_threads(threads);
        var tuned = With(MatrixKernel.IsAvailable ? Dense.ByKernel(input, layer.Weight, layer.Bias) : layer.call(input));
        set_num_threads(1);

        Assert.All(With(input.mm(layer.Weight.t()) + layer.Bias).Zip(tuned), pair =>
            Reference.AssertClose(pair.First, pair.Second, 2e-5));
    }

    [Theory]
    [InlineData(0.1)]
    [InlineData(0.5)]
    public void Dropout_drops_its_share_independently_and_follows_the_seed(double rate)
    {
        using var scope = NewDisposeScope();
        var values = ones(1001, 999).t().requires_grad_();
        manual_seed(0);
        var (first, second) = (HashedDropout.Apply(values, rate), HashedDropout.Apply(values, rate));
        manual_seed(0);

        Reference.AssertClose(first, HashedDropout.Apply(values, rate), 0);
        Reference.AssertClose(first, autograd.grad([first.sum()], [values])[0], 0);
        Reference.AssertClose(first.ne(0) / (1 - rate), first);
        Assert.Equal(rate, first.eq(0).@float().mean().item<float>(), 0.002);
        Assert.All([second, first.roll(1, 0), first.roll(1, 1), first.roll(16, 0)], other =>
            Assert.Equal(rate * rate, (first.eq(0) & other.eq(0)).@float().mean().item<float>(), 0.002));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0.3, 1)]
    [InlineData(0.3, 3)]
    public void Fused_gelu_gives_the_values_and_gradients_of_libtorchs_in_float64_under_the_same_mask(double rate, int threads)
    {
        using var scope = NewDisposeScope();
        var input = cat([linspace(-12, 12, (64 * 1001) - 4), tensor([0, -1e30f, 1e30f, 1e-30f])]).view(1001, 64).requires_grad_();
        var (exact, direction) = (input.detach().@double().requires_grad_(), rand(64, 1001).t());
        manual_seed(0);
        var expected = nn.functional.gelu(exact) * HashedDropout.Apply(ones(1001, 64), rate);

        manual_seed(0);
        set_num_threads(threads);
        var fused = GeluDropout.Apply(input, rate);
        var gradient = autograd.grad([fused], [input], [direction])[0];
        set_num_threads(1);

        var size = exact.abs().clamp_min(1);
        Reference.AssertClose(expected / size, fused / size, 1e-6);
        Reference.AssertClose(autograd.grad([expected], [exact], [direction.@double()])[0], gradient.@double(), 1e-6);
    }

    [Theory]
    [InlineData(float.NaN)]
    [InlineData(float.PositiveInfinity)]
    public void Fused_gelu_hides_no_divergence(float value)
    {
        using var scope = NewDisposeScope();
        Assert.False(GeluDropout.Apply(full([4, 16], value), 0.5).isfinite().any().item<bool>());
    }

    [Fact]
    public void Attention_under_a_negligible_dropout_is_the_fused_one()
    {
        using var scope = NewDisposeScope();
        var (parts, mask) = (randn([3, 2, 4, 7, 8]).unbind(), arange(7).lt(5).expand(2, 1, 1, 7));

        Reference.AssertClose(
            nn.functional.scaled_dot_product_attention(parts[0], parts[1], parts[2], mask),
            Attention.Softmax(parts[0], parts[1], parts[2], mask, 1e-12));
    }

    [Theory]
    [InlineData(6)]
    [InlineData(19)]
    public void Narrow_batch_norm_gives_the_values_gradients_and_statistics_of_the_stock_one(int filters)
    {
        using var scope = NewDisposeScope();
        using TorchSharp.Modules.BatchNorm stock = nn.BatchNorm2d(filters),
            narrow = new NarrowBatchNorm(filters);
        nn.init.normal_(stock.weight);
        nn.init.normal_(stock.bias);
        TensorState.Copy(stock.state_dict(), narrow.state_dict(), "test");
        var input = ((randn(3, filters, 7, 601) * 2) + 10).requires_grad_();
        var direction = randn_like(input) + input.detach() - 9;

        Tensor[] Run(TorchSharp.Modules.BatchNorm norm) =>
            norm.call(input) is var output
                ? [output, .. autograd.grad([output], [input, norm.weight, norm.bias], [direction]), .. norm.buffers()]
                : null;

        Assert.All(Run(stock).Zip(Run(narrow)), pair =>
            Reference.AssertClose(pair.First, pair.Second, 1e-5 * pair.First.abs().max().@float().item<float>()));
    }

    [Fact]
    public void Narrow_batch_norm_takes_a_small_and_a_large_input_in_one_step()
    {
        using var scope = NewDisposeScope();
        using var norm = new NarrowBatchNorm(6);

        (norm.call(randn(2, 6, 1, 10)).sum() + norm.call(randn(2, 6, 1, 10_000)).sum()).backward();

        Reference.AssertClose(full([6], 20_020f), norm.bias.grad, 0.01);
    }
}
