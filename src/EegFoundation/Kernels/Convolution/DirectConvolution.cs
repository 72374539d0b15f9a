using System.Collections.Concurrent;
using System.Runtime.Intrinsics.X86;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Kernels;

/// <summary>
/// A convolution through <see cref="ConvolutionKernel"/>. With few filters or few samples, oneDNN spends as long on reordering
/// the weights and the signals as on the products.
/// </summary>
internal static unsafe class DirectConvolution
{
    // A group of samples has about this many places, so that short signals share each load of the weights.
    private const int GroupPlaces = 192;

    // Beyond these a panel of weights outgrows the cache, and each thread's own sums cost more than they save.
    private const int MostDepth = 8192, MostThreads = 8;
    private const int MostSampleValues = 1 << 22, MostPlans = 512;
    private static readonly ConcurrentDictionary<(int, int, int, ConvolutionAxis, ConvolutionAxis), ConvolutionPlan> Plans = [];

    public static bool Suits(Tensor input, Tensor weight) =>
        TunedKernels.AreOn
        && Fma.IsSupported
        && TorchThreads.IsAvailable
        && input.FitsFloatSpan()
        && weight.FitsFloatSpan()
        && input.shape is [var batch, var filters, var height, var time]
        && filters == weight.shape[1]
        && get_num_threads() <= Math.Min(batch, MostThreads)
        && weight.numel() / weight.shape[0] <= MostDepth
        && height * time * Math.Max(filters, weight.shape[0]) is var values and <= MostSampleValues
        && batch * values <= int.MaxValue / (2 * sizeof(float));

    public static Tensor Apply(Tensor input, Tensor weight, Tensor? bias, ConvolutionAxis height, ConvolutionAxis time)
    {
        var (batch, inputs, outputs) = ((int)input.shape[0], (int)weight.shape[1], (int)weight.shape[0]);
        var samples = Math.Clamp(GroupPlaces / (height.Outputs * time.Outputs), 1, batch);
        if (Plans.Count > MostPlans)
        {
            Plans.Clear();
        }

        var plan = Plans.GetOrAdd((samples, inputs, outputs, height, time), _ => new(samples, inputs, outputs, height, time));
        return Apply(input, weight, bias ?? zeros([outputs], ScalarType.Float32), plan);
    }

    public static Tensor Apply(Tensor input, Tensor weight, Tensor bias, ConvolutionPlan plan) =>
        is_grad_enabled() && (input.requires_grad || weight.requires_grad || bias.requires_grad)
            ? Differentiable.apply(input, weight, bias, plan, input.requires_grad)
            : Forward(input, weight, bias, plan);

    private static Tensor Forward(Tensor input, Tensor weight, Tensor bias, ConvolutionPlan plan)
    {
        using var scope = NewDisposeScope();
        var output = FloatMemory.EmptyFiltersLast([input.shape[0], plan.Output.Filters, plan.Output.Rows, plan.Output.Columns]);
        new ConvolutionKernel(plan, (int)input.shape[0]).Forward(
            FloatMemory.FiltersLast(input),
            FloatMemory.Of(weight.detach().contiguous()),
            FloatMemory.Of(bias.detach().contiguous()),
            FloatMemory.FiltersLast(output));
        return output.MoveToOuterDisposeScope();
    }

    private sealed class Differentiable : autograd.SingleTensorFunction<Differentiable>
    {
        public override string Name => nameof(DirectConvolution);

        public override Tensor forward(autograd.AutogradContext ctx, params object[] vars)
        {
            ctx.save_for_backward([(Tensor)vars[0], (Tensor)vars[1]]);
            ctx.save_data(Name, ((ConvolutionPlan)vars[3], (bool)vars[4]));
            return Forward((Tensor)vars[0], (Tensor)vars[1], (Tensor)vars[2], (ConvolutionPlan)vars[3]);
        }

        public override List<Tensor> backward(autograd.AutogradContext ctx, Tensor grad_output)
        {
            var (plan, needsInputGradient) = ((ConvolutionPlan, bool))ctx.get_data(Name);
            var gradients = Gradients.HandOver(grad_output, () =>
            {
                var saved = ctx.get_saved_variables();
                var (input, weight) = (saved[0], saved[1]);
                var kernel = new ConvolutionKernel(plan, (int)input.shape[0]);
                var gradient = FloatMemory.FiltersLast(grad_output);
                var weightGradient = empty(weight.shape, ScalarType.Float32);
                var biasGradient = empty([weight.shape[0]], ScalarType.Float32);
                kernel.WeightGradient(
                    FloatMemory.FiltersLast(input), gradient, FloatMemory.Of(weightGradient), FloatMemory.Of(biasGradient));
                if (!needsInputGradient)
                {
                    return [weightGradient, biasGradient];
                }

                var inputGradient = FloatMemory.EmptyFiltersLast(input.shape);
                kernel.InputGradient(
                    gradient, FloatMemory.Of(weight.detach().contiguous()), FloatMemory.FiltersLast(inputGradient));
                return [weightGradient, biasGradient, inputGradient];
            });
            return [needsInputGradient ? gradients[2] : null!, gradients[0], gradients[1], null!, null!];
        }
    }
}
