using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Kernels;

/// <summary>
/// A convolution over [batch, filters, height, time] that keeps the filters last in memory. In the usual layout oneDNN copies
/// every input into blocks of 16 filters, which is slow, and on some processors leaves a block's unused places uninitialised,
/// which gives wrong or NaN gradients at random. A signal is a picture of height 1. Groups that turn one filter into several
/// still meet that fault; use a matrix product for those.
/// </summary>
internal sealed class SignalConvolution : nn.Module<Tensor, Tensor>
{
    private readonly Parameter weight;
    private readonly Parameter? bias;
    private readonly long[] strides;
    private readonly long[] padding;
    private readonly int groups;

    /// <summary>
    /// A convolution along time. Without <paramref name="padding"/> it keeps the length, as Keras's "same" does.
    /// </summary>
    public SignalConvolution(
        int inputs,
        int outputs,
        int kernel,
        int stride = 1,
        int? padding = null,
        int groups = 1,
        bool bias = true)
        : this(inputs, outputs, [1, kernel], [1, stride], [0, padding ?? (kernel / 2)], groups, bias) =>
        DropsFirst = padding is null && kernel % 2 == 0;

    private SignalConvolution(int inputs, int outputs, long[] kernel, long[] strides, long[] padding, int groups, bool hasBias)
        : base(nameof(SignalConvolution))
    {
        (this.strides, this.padding, this.groups) = (strides, padding, groups);
        var bound = 1 / Math.Sqrt(inputs / groups * kernel[0] * kernel[1]);
        weight = nn.Parameter(empty([outputs, inputs / groups, .. kernel]).uniform_(-bound, bound));
        bias = hasBias ? nn.Parameter(empty(outputs).uniform_(-bound, bound)) : null;
        RegisterComponents();
    }

    public Parameter Weight => weight;

    // An even kernel has one zero more on the right; padding both sides alike gives one output too many, on the left.
    private bool DropsFirst { get; }

    /// <summary>A 3 × 3 convolution with one zero all round.</summary>
    public static SignalConvolution Square(int inputs, int outputs, int stride) =>
        new(inputs, outputs, [3, 3], [stride, stride], [1, 1], 1, true);

    public static Tensor Apply(Tensor input, Tensor weight, Tensor? bias, long[] strides, long[] padding, int groups)
    {
        if (weight.shape[3] == (2 * padding[1]) + 1 && padding[1] >= input.shape[3])
        {
            // The outer taps of a kernel longer than its signal meet only zeros.
            var reach = input.shape[3] - 1;
            (weight, padding) = (weight.narrow(3, padding[1] - reach, (2 * reach) + 1), [padding[0], reach]);
        }

        if (input.shape[1] == 1 && input.requires_grad)
        {
            // With one input filter oneDNN falls back to the faulty kernel for the input's gradient.
            (input, weight) = (cat([input, zeros_like(input)], 1), cat([weight, zeros_like(weight)], 1));
        }

        return new CheckedConvolution(strides, padding, groups).Apply(input, weight, bias);
    }

    // Through a flat copy, since contiguous() leaves the strides of a dimension of size 1 as they are.
    public static Tensor FiltersLast(Tensor values)
    {
        var last = values.permute(0, 2, 3, 1);
        return last.flatten().view(last.shape).permute(0, 3, 1, 2);
    }

    public override Tensor forward(Tensor input)
    {
        // On the CPU convolutions stay in float32; see CheckedConvolution.
        var exact = Autocast.IsOn && input.device_type == TorchSharp.DeviceType.CPU ? input.AtLeastFloat() : input;
        if (groups == 1 && DirectConvolution.Suits(exact, weight) && IsMostlyWithin(input))
        {
            return DirectConvolution.Apply(exact, weight, bias, Axis(input, 0, 0), Axis(input, 1, DropsFirst ? 1 : 0));
        }

        var output = Apply(exact, weight, bias, strides, padding, groups);
        return DropsFirst ? FiltersLast(output.narrow(3, 1, output.shape[3] - 1)) : output;
    }

    // Whether the kernel fits the padded input, and does not mostly meet zeros, which Apply would leave out.
    private bool IsMostlyWithin(Tensor input) =>
        2 * input.shape[3] > padding[1]
        && input.shape[2] + (2 * padding[0]) >= weight.shape[2]
        && input.shape[3] + (2 * padding[1]) >= weight.shape[3]
        && (!DropsFirst || strides[1] == 1);

    private ConvolutionAxis Axis(Tensor input, int axis, int dropped)
    {
        var (inputs, taps) = ((int)input.shape[2 + axis], (int)weight.shape[2 + axis]);
        var (stride, zeros) = ((int)strides[axis], (int)padding[axis]);
        return new(inputs, ((inputs + (2 * zeros) - taps) / stride) + 1 - dropped, taps, stride, zeros - dropped);
    }
}
