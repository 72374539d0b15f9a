using System.Runtime.Intrinsics.X86;
using TorchSharp;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.Layers;

/// <summary>
/// A linear layer over [rows, features]. libtorch's matrix product uses AVX-512 on Intel's processors alone, and its convolutions
/// on all; so on AMD's, a large product runs as a convolution of size 1.
/// </summary>
internal sealed class Dense : nn.Module<Tensor, Tensor>
{
    // A kernel is compiled for each count of rows, so only multiples of this take that way.
    private const int RowBlock = 256;
    private const int LeastWidth = 128;

    // On one thread libtorch hands a convolution of fewer pictures back to the matrix product.
    private const int Pictures = 16;
    private const int AmdVendor = 0x68747541; // "Auth", of "AuthenticAMD"

    private static readonly bool ConvolvesFaster = Avx512F.IsSupported && X86Base.CpuId(0, 0).Ebx == AmdVendor;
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

    /// <summary>
    /// Applies <paramref name="layers"/>, which treat each row alone, to the rows in the parts that are fastest.
    /// </summary>
    public static Tensor ByRows(Tensor[] inputs, Func<Tensor[], Tensor> layers)
    {
        var (rows, rest) = (inputs[0].shape[0], inputs[0].shape[0] % RowBlock);
        if (rest == 0 || !Gains(inputs[0], rows - rest))
        {
            return layers(inputs);
        }

        var parts = Array.ConvertAll(inputs, input => input.split([rows - rest, rest]));
        return cat([.. Enumerable.Range(0, 2).Select(index => layers(Array.ConvertAll(parts, part => part[index])))]);
    }

    /// <summary>[rows, inputs] times the transpose of [outputs, inputs].</summary>
    public static Tensor Product(Tensor input, Tensor weight, Tensor? bias = null) =>
        Gains(input, input.shape[0]) ? Convolve(input, weight, bias) : nn.functional.linear(input, weight, bias);

    public static Tensor Convolve(Tensor input, Tensor weight, Tensor? bias)
    {
        var pictures = input.reshape(get_num_threads() == 1 ? Pictures : 1, -1, 1, input.shape[1]).permute(0, 3, 1, 2);
        var kernel = weight.reshape(weight.shape[0], 1, 1, -1).permute(0, 3, 1, 2);
        return nn.functional.conv2d(pictures, kernel, bias).permute(0, 2, 3, 1).reshape(input.shape[0], -1);
    }

    public override Tensor forward(Tensor input) => Product(input, weight, bias);

    private static bool Gains(Tensor input, long rows) =>
        ConvolvesFaster
        && input.device_type == DeviceType.CPU
        && rows > RowBlock
        && rows % RowBlock == 0
        && input.shape[1] >= LeastWidth;
}
