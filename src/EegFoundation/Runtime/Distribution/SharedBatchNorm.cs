using System.Runtime.CompilerServices;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Runtime;

/// <summary>While it lives, a network's batch norms take their statistics from the samples of all processes.</summary>
internal sealed class SharedBatchNorm : IDisposable
{
    private static readonly ConditionalWeakTable<nn.Module, SharedBatchNorm> Covered = [];
    private readonly List<Action> removals = [];

    public SharedBatchNorm(nn.Module network, Communicator communicator)
    {
        foreach (var norm in communicator.Size == 1 ? [] : network.modules().OfType<BatchNorm>())
        {
            // The module's own pass runs as in evaluation, where it changes nothing, and its output is replaced.
            var wasTraining = false;
            var before = norm.register_forward_pre_hook((_, input) =>
            {
                wasTraining = norm.training;
                norm.eval();
                return input;
            });
            var after = norm.register_forward_hook((_, input, output) =>
            {
                norm.train(wasTraining);
                return wasTraining ? Normalize(norm, input, communicator) : output;
            });
            Covered.AddOrUpdate(norm, this);
            removals.AddRange([before.remove, after.remove, () => Covered.Remove(norm)]);
        }
    }

    /// <summary>Whether <paramref name="norm"/> must be called, so that a tuned path around it has to stand aside.</summary>
    public static bool Covers(nn.Module norm) => Covered.TryGetValue(norm, out _);

    /// <summary>Moves the running statistics towards those of a batch of <paramref name="count"/> values a feature.</summary>
    public static void Track(BatchNorm norm, Tensor mean, Tensor variance, double count)
    {
        using var noGradient = no_grad();
        norm.num_batches_tracked?.add_(1);
        var share = norm.momentum ?? 1.0 / (norm.num_batches_tracked?.item<long>() ?? 1);

        // Through libtorch's own update, on two rows with these statistics. A plain one would count as a change to tensors that
        // an earlier call of the norm has saved for its backward pass.
        var deviation = (variance * (count / Math.Max(1, count - 1) / 2)).sqrt();
        var rows = stack([mean - deviation, mean + deviation]);
        nn.functional.batch_norm(rows, norm.running_mean, norm.running_var, training: true, momentum: share);
    }

    public void Dispose() => removals.ForEach(remove => remove());

    private static Tensor Normalize(BatchNorm norm, Tensor input, Communicator communicator)
    {
        var values = input.@float().transpose(1, -1); // features last
        long[] others = [.. Enumerable.Range(0, (int)input.ndim - 1).Select(dimension => (long)dimension)];
        var mean = MeanOverProcesses.apply(values.mean(others), communicator);
        var variance = MeanOverProcesses.apply((values - mean).square().mean(others), communicator);
        Track(norm, mean, variance, (double)communicator.Size * input.numel() / input.shape[1]);
        var normalized = (values - mean) * (variance + norm.eps).rsqrt();
        return (norm.weight is null ? normalized : (normalized * norm.weight) + norm.bias!).transpose(1, -1);
    }
}
