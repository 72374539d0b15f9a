using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Kernels;

/// <summary>
/// Batch norm after a <see cref="SignalConvolution"/> of few filters. libtorch spreads its vector lanes over the filters, so with
/// six of them the norm costs more than the convolution. On a few CPU threads this one trains through
/// <see cref="FilterColumns"/>.
/// </summary>
internal sealed class NarrowBatchNorm(int filters)
    : BatchNorm(filters, 1e-5, 0.1, affine: true, track_running_stats: true, null, null, nameof(NarrowBatchNorm))
{
    private const int MostFilters = 128, MostThreads = 4, LeastValues = 1 << 16;

    public override Tensor forward(Tensor input) =>
        training
        && TunedKernels.AreOn
        && input.FitsFloatSpan()
        && input.NumberOfElements >= LeastValues
        && filters <= MostFilters
        && get_num_threads() <= MostThreads
            ? Training.apply(input, weight!, bias!, this)
            : base.forward(input);

    protected override void ValidateInputDimensions(Tensor input) => ArgumentOutOfRangeException.ThrowIfNotEqual(input.ndim, 4);

    private sealed class Training : autograd.SingleTensorFunction<Training>
    {
        public override string Name => nameof(NarrowBatchNorm);

        public override Tensor forward(autograd.AutogradContext ctx, params object[] vars)
        {
            using var scope = NewDisposeScope();
            var (input, norm) = (new FilterColumns((Tensor)vars[0]), (BatchNorm)vars[3]);
            var (scales, shifts) = (norm.weight!.data<float>().ToArray(), norm.bias!.data<float>().ToArray());

            // Sums are taken about one row, so that a large mean does not cancel the variance.
            var pivots = input.FirstRow();
            var (deviations, meanSquares) = input.Means(pivots, input, pivots);
            double[] means = [.. pivots.Zip(deviations, (pivot, deviation) => pivot + deviation)];
            double[] variances = [.. meanSquares.Zip(deviations, (square, mean) => Math.Max(0, square - (mean * mean)))];
            var inverseStds = Array.ConvertAll(variances, variance => 1 / Math.Sqrt(variance + norm.eps));
            double[] gains = [.. scales.Zip(inverseStds, (scale, inverseStd) => scale * inverseStd)];

            SharedBatchNorm.Track(norm, tensor(means).@float(), tensor(variances).@float(), input.Rows);
            ctx.save_for_backward([(Tensor)vars[0]]);
            ctx.save_data(Name, (means, inverseStds, gains));
            double[] offsets = [.. shifts.Select((shift, filter) => shift - (means[filter] * gains[filter]))];
            return input.Combine(gains, input, new double[gains.Length], offsets).MoveToOuterDisposeScope();
        }

        public override List<Tensor> backward(autograd.AutogradContext ctx, Tensor grad_output) =>
            [.. Gradients.HandOver(grad_output, () => Backward(ctx, grad_output)), null!];

        private Tensor[] Backward(autograd.AutogradContext ctx, Tensor grad_output)
        {
            var (means, inverseStds, gains) = ((double[], double[], double[]))ctx.get_data(Name);
            var (input, gradient) = (new FilterColumns(ctx.get_saved_variables()[0]), new FilterColumns(grad_output));
            var (meanGradients, covariances) = gradient.Means(new double[means.Length], input, means);

            // For each filter, the input's gradient is linear in the output's gradient and in the input itself.
            double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, means.Length).Select(value)];
            var inputFactors = Each(filter => -gains[filter] * covariances[filter] * inverseStds[filter] * inverseStds[filter]);
            var offsets = Each(filter => (-gains[filter] * meanGradients[filter]) - (inputFactors[filter] * means[filter]));
            var inputGradient = gradient.Combine(gains, input, inputFactors, offsets);
            var scaleGradient = Each(filter => covariances[filter] * inverseStds[filter] * input.Rows);
            var shiftGradient = Each(filter => meanGradients[filter] * input.Rows);
            return [inputGradient, tensor(scaleGradient).@float(), tensor(shiftGradient).@float()];
        }
    }
}
