using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Published;

/// <summary>A 2-D convolution with odd kernels, padded by half of each, that strides along its last axis.</summary>
internal sealed class GridConvolution : nn.Module<Tensor, Tensor>
{
    private readonly Parameter weight;
    private readonly Parameter bias;
    private readonly CheckedConvolution convolution;

    public GridConvolution(int inputs, int outputs, (int Rows, int Columns) kernel, int stride = 1, int groups = 1)
        : base(nameof(GridConvolution))
    {
        var bound = 1 / Math.Sqrt(inputs / groups * kernel.Rows * kernel.Columns);
        weight = nn.Parameter(empty(outputs, inputs / groups, kernel.Rows, kernel.Columns).uniform_(-bound, bound));
        bias = nn.Parameter(empty(outputs).uniform_(-bound, bound));
        convolution = new CheckedConvolution([1, stride], [kernel.Rows / 2, kernel.Columns / 2], groups);
        RegisterComponents();
    }

    public override Tensor forward(Tensor input) => convolution.Apply(input, weight, bias);
}
