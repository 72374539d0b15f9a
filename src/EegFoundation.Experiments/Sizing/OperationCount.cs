using EegFoundation.Encoders.EegNet;
using EegFoundation.Encoders.Published;
using EegFoundation.Kernels;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Experiments.Sizing;

/// <summary>
/// Counts multiplications and additions in a network's linear, convolutional and recurrent layers while it runs.
/// </summary>
internal static class OperationCount
{
    /// <summary>Of one training pass: a layer that is trained counts three times, for its two gradients.</summary>
    public static double Of(nn.Module network, Action forward)
    {
        var (total, removals) = (0.0, new List<Action>());
        T Passing<T>(T result, nn.Module layer, long places)
        {
            total += layer
                .parameters()
                .Where(weights => weights.ndim > 1)
                .Sum(weights => 2.0 * weights.numel() * places * (weights.requires_grad ? 3 : 1));
            return result;
        }

        foreach (var module in network.modules())
        {
            Action? remove = module switch
            {
                Linear layer => layer
                    .register_forward_hook((_, _, output) => Passing(output, layer, output.numel() / output.shape[^1]))
                    .remove,
                Dense layer => layer
                    .register_forward_hook((_, _, output) => Passing(output, layer, output.numel() / output.shape[^1]))
                    .remove,
                SignalConvolution layer => layer
                    .register_forward_hook((_, _, output) => Passing(output, layer, output.numel() / output.shape[1]))
                    .remove,
                GridConvolution layer => layer
                    .register_forward_hook((_, _, output) => Passing(output, layer, output.numel() / output.shape[1]))
                    .remove,
                TemporalSpatialFilter layer => layer
                    .register_forward_hook((_, _, output) => Passing(output, layer, output.numel() / output.shape[1]))
                    .remove,
                GRU layer => layer
                    .register_forward_hook((_, input, _, output) => Passing(output, layer, input.shape[0] * input.shape[1]))
                    .remove,
                LSTM layer => layer
                    .register_forward_hook((_, input, _, output) => Passing(output, layer, input.shape[0] * input.shape[1]))
                    .remove,
                _ => null,
            };
            removals.AddRange(remove is null ? [] : [remove]);
        }

        forward();
        removals.ForEach(remove => remove());
        return total;
    }
}
