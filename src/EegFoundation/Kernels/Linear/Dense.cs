using EegFoundation.Runtime;
using TorchSharp;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Kernels;

/// <summary>
/// A linear layer, whose large products go through <see cref="MatrixKernel"/> where that is faster than libtorch.
/// </summary>
internal sealed class Dense : nn.Module<Tensor, Tensor>
{
    private const long LeastWidth = 128,
        LeastRows = 64,
        LeastProducts = 1 << 24;
    private readonly Parameter weight;
    private readonly Parameter? bias;

    public Dense(int inputs, int outputs, bool hasBias = true)
        : base(nameof(Dense))
    {
        var bound = 1 / Math.Sqrt(inputs);
        weight = nn.Parameter(empty(outputs, inputs).uniform_(-bound, bound));
        bias = hasBias ? nn.Parameter(empty(outputs).uniform_(-bound, bound)) : null;
        RegisterComponents();
    }

    public Parameter Weight => weight;

    public Parameter? Bias => bias;

    /// <summary>[..., inputs] times the transpose of [outputs, inputs].</summary>
    public static Tensor Product(Tensor input, Tensor weight, Tensor? bias = null)
    {
        var rows = input.numel() / input.shape[^1];
        var kernelIsFaster =
            rows >= LeastRows
            && rows * weight.numel() >= LeastProducts
            && weight.shape.All(width => width >= LeastWidth && width % MatrixKernel.TileColumns == 0)
            && new[] { input, weight }.All(values => values is { device_type: DeviceType.CPU, dtype: ScalarType.Float32 })
            && !Autocast.IsOn
            && TunedKernels.AreOn
            && MatrixKernel.IsFaster;
        return kernelIsFaster ? ByKernel(input, weight, bias) : nn.functional.linear(input, weight, bias);
    }

    public static Tensor ByKernel(Tensor input, Tensor weight, Tensor? bias)
    {
        var rows = input.flatten(0, -2);
        var output =
            is_grad_enabled() && (input.requires_grad || weight.requires_grad)
                ? Differentiable.apply(rows, weight, bias ?? zeros(weight.shape[0]))
                : MatrixKernel.Multiply(rows, weight.t(), bias);
        return output.view([.. input.shape[..^1], -1]);
    }

    public override Tensor forward(Tensor input) => Product(input, weight, bias);

    private sealed class Differentiable : autograd.SingleTensorFunction<Differentiable>
    {
        public override string Name => nameof(Dense);

        public override Tensor forward(autograd.AutogradContext ctx, params object[] vars)
        {
            ctx.save_for_backward([(Tensor)vars[0], (Tensor)vars[1]]);
            return MatrixKernel.Multiply((Tensor)vars[0], ((Tensor)vars[1]).t(), (Tensor)vars[2]);
        }

        public override List<Tensor> backward(autograd.AutogradContext ctx, Tensor grad_output) =>
            Gradients.HandOver(grad_output, () =>
            {
                var saved = ctx.get_saved_variables();
                return
                [
                    MatrixKernel.Multiply(grad_output, saved[1]),
                    MatrixKernel.Multiply(grad_output.t(), saved[0]),
                    grad_output.sum(dim: 0),
                ];
            });
    }
}
