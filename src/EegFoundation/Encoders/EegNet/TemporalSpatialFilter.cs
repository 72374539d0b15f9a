using EegFoundation.Kernels;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Encoders.EegNet;

/// <summary>
/// The start of EEGNet: temporal filters on every channel, batch norm, and spatial filters for each temporal one. All three are
/// linear, so the channels are mixed first and only the mixtures are filtered; batch norm's statistics come from the channels'
/// summed spectrum.
/// </summary>
internal sealed class TemporalSpatialFilter : nn.Module<Tensor, Tensor>, IConstrained
{
    private readonly SignalConvolution temporal;
    private readonly BatchNorm2d norm;
    private readonly Parameter spatial; // [filters, depth, channels]
    private readonly int stride;

    public TemporalSpatialFilter(int channels, int filters, int depth, int kernel, int stride = 1)
        : base(nameof(TemporalSpatialFilter))
    {
        this.stride = stride;
        temporal = new SignalConvolution(1, filters, kernel, stride, padding: 0, bias: false);
        norm = Norm(filters);
        spatial = nn.Parameter(empty(filters, depth, channels).uniform_(-1 / Math.Sqrt(channels), 1 / Math.Sqrt(channels)));
        RegisterComponents();
    }

    /// <summary>Whether each spatial filter's norm is kept at or below 1.</summary>
    public bool Capped { get; init; }

    private long Kernel => temporal.Weight.shape[3];

    /// <summary>Batch norm with Keras's settings.</summary>
    public static BatchNorm2d Norm(int features) => nn.BatchNorm2d(features, eps: 1e-3, momentum: 0.01);

    /// <summary>[batch, channels, samples] to [batch, filters * depth, 1, samples / stride].</summary>
    public override Tensor forward(Tensor input)
    {
        if (stride > 1 || input.shape[2] < Kernel || SharedBatchNorm.Covers(norm))
        {
            return Plain(input);
        }

        var samples = input.shape[2];
        var size = input.shape[2] + Kernel + (input.shape[2] + Kernel) % 2;
        var response = fft.rfft(temporal.Weight.flatten(1).flip(1), size); // [filters, bins]
        var (mean, variance) = norm.training ? Statistics(input, response, size) : (norm.running_mean!, norm.running_var!);
        var mixed = spatial.flatten(0, 1).matmul(input).@float().unflatten(1, spatial.shape[..2]); // [batch, filters, depth, samples]
        var gain = norm.weight * (variance + norm.eps).rsqrt();
        var filtered = fft.irfft(fft.rfft(mixed, size) * (response * gain.unsqueeze(1)).unsqueeze(1), size)
            .narrow(3, Kernel / 2, samples);
        return (filtered + ((norm.bias! - (mean * gain)).view(-1, 1, 1) * spatial.sum(2, keepdim: true)))
            .flatten(1, 2)
            .unsqueeze(2);
    }

    /// <summary>The layers one after another.</summary>
    public Tensor Plain(Tensor input)
    {
        var filtered = norm.call(temporal.call(nn.functional.pad(input, [(Kernel - 1) / 2, Kernel / 2]).unsqueeze(1)));
        return einsum("bfct,fdc->bfdt", filtered, spatial).flatten(1, 2).unsqueeze(2);
    }

    public void Constrain() => spatial.div_(Capped ? spatial.norm(2, keepdim: true).clamp_min(1) : ones_like(spatial));

    // Sums over the full convolution, by Parseval's theorem, less those over the two ends that a "same" one leaves out.
    private (Tensor Mean, Tensor Variance) Statistics(Tensor input, Tensor response, long size)
    {
        var rows = input.flatten(0, 1);
        var taps = temporal.Weight.flatten(1);
        var power = view_as_real(fft.rfft(rows, size)).square().sum(dim: 0).sum(dim: 1);
        power.narrow(0, 1, (size / 2) - 1).mul_(2);
        var head = Kernel / 2;
        var tail = (Kernel - 1) / 2;
        var ends = cat(
                [
                    nn.functional.pad(rows.narrow(1, 0, head), [Kernel - 1, 0]).unfold(1, Kernel, 1),
                    nn.functional.pad(rows.narrow(1, -tail, tail), [0, Kernel - 1]).unfold(1, Kernel, 1),
                ],
                1)
            .flatten(0, 1)
            .matmul(taps.t())
            .@float(); // [values, filters]
        var count = (double)rows.numel();
        var mean = ((rows.sum() * taps.sum(dim: 1)) - ends.sum(dim: 0)) / count;
        var squares = ((view_as_real(response).square().sum(dim: 2) * power).sum(dim: 1) / size) - ends.square().sum(dim: 0);
        var variance = ((squares / count) - mean.square()).clamp_min(0);
        SharedBatchNorm.Track(norm, mean, variance, count);
        return (mean, variance);
    }
}
