using System.Runtime.InteropServices;
using EegFoundation.Runtime;
using TorchSharp.Modules;
using static TorchSharp.torch;

namespace EegFoundation.Training;

/// <summary>
/// Sums one step's gradients over all processes, on another thread while the last backward pass goes on. Parameters travel in
/// fixed buckets, in a fixed order, so timing decides when a sum is taken and never what it is.
/// </summary>
internal sealed class GradientExchange : IDisposable
{
    private readonly Communicator communicator;
    private readonly List<Parameter> parameters;
    private readonly List<int[]> buckets;
    private readonly BackwardTicks? ticks;
    private readonly List<Tensor> sent = [];
    private readonly bool[] used;
    private Tensor?[] earlier = [];
    private Task sending = Task.CompletedTask;

    public GradientExchange(nn.Module network, List<Parameter> parameters, Communicator communicator, int bucketValues = 1 << 19)
    {
        this.communicator = communicator;
        this.parameters = parameters;
        used = new bool[parameters.Count];

        // The last layers come first, as their gradients do.
        long filled = 0;
        buckets =
        [
            .. Enumerable.Range(0, parameters.Count)
                .Reverse()
                .GroupBy(index => (filled += parameters[index].numel()) / bucketValues, (_, bucket) => bucket.ToArray()),
        ];

        // Batch norm has exchanges of its own in the backward pass, and all ranks must make all exchanges in one order.
        var overlaps = communicator.AllowsOtherThreads && !network.modules().OfType<BatchNorm>().Any();
        ticks = overlaps ? new BackwardTicks(network, network.Device(), SendFinished) : null;
    }

    /// <summary>Runs the forward pass that belongs to <see cref="Backward"/>.</summary>
    public Tensor[] Forward(Func<Tensor[]> forward) => ticks is null ? forward() : ticks.Record(forward);

    /// <summary>Runs the step's last backward pass. Each parameter's gradient is then the sum of all processes'.</summary>
    public void Backward(Tensor[] outputs, Tensor[] gradients)
    {
        if (ticks is null)
        {
            autograd.backward(outputs, gradients);
            SumAfterwards();
            return;
        }

        // A pass writes each gradient once. With those of earlier passes set aside, one that exists is finished.
        earlier = [.. parameters.Select(parameter => parameter.grad)];
        parameters.ForEach(parameter => parameter.grad = null);
        try
        {
            autograd.backward([.. outputs, .. ticks.Roots], [.. gradients, .. ticks.Roots.Select(root => root.detach())]);
            while (sent.Count < buckets.Count)
            {
                SendNext();
            }
        }
        finally
        {
            // Only one thread at a time may use the communicator, after a fault too.
            Task.WaitAny(sending);
        }

        sending.GetAwaiter().GetResult();
        TakeSums();
    }

    public void Dispose()
    {
        ticks?.Dispose();
        sent.ForEach(bucket => bucket.Dispose());
    }

    // A layer that was dropped here may have been used elsewhere.
    private bool[] UsedAnywhere(IEnumerable<bool> usedHere)
    {
        var byRank = communicator.Gather(string.Concat(usedHere.Select(isUsed => isUsed ? '+' : '-')));
        return [.. parameters.Select((_, index) => byRank.Any(rank => rank[index] == '+'))];
    }

    private void SumAfterwards()
    {
        var anywhere = UsedAnywhere(parameters.Select(parameter => parameter.grad is not null));
        communicator.Sum(
            [.. parameters.Where((_, index) => anywhere[index]).Select(parameter => parameter.grad ??= zeros_like(parameter))]);
    }

    private void SendFinished()
    {
        using var scope = NewDisposeScope();
        try
        {
            while (sent.Count < buckets.Count && buckets[sent.Count].All(index => parameters[index].grad is not null))
            {
                SendNext();
            }
        }
        catch (ExternalException)
        {
            // No exception may cross libtorch's frames. The bucket is tried again after the pass, where it can throw.
        }
    }

    private void SendNext()
    {
        using var scope = NewDisposeScope();
        using var noGradient = no_grad();
        var values = cat([.. buckets[sent.Count].Select(index => OwnGradient(index).flatten())]).@float().cpu();
        sent.Add(values.DetachFromDisposeScope());
        Array.ForEach(buckets[sent.Count - 1], index => parameters[index].grad = null);
        sending = sending.ContinueWith(
            before =>
            {
                before.GetAwaiter().GetResult();
                communicator.Sum(MemoryMarshal.Cast<byte, float>(values.bytes));
            },
            TaskScheduler.Default);
    }

    private Tensor OwnGradient(int index)
    {
        var before = earlier[index];
        var last = parameters[index].grad;
        used[index] = before is not null || last is not null;
        return before is not null && last is not null ? before + last : before ?? last ?? zeros_like(parameters[index]);
    }

    private void TakeSums()
    {
        var anywhere = UsedAnywhere(used);
        foreach (var (bucket, values) in buckets.Zip(sent))
        {
            using var scope = NewDisposeScope();
            var onDevice = values.alias().to(parameters[bucket[0]].device);
            var sums = onDevice.split([.. bucket.Select(index => parameters[index].numel())]);
            foreach (var (index, sum) in bucket.Zip(sums).Where(entry => anywhere[entry.First]))
            {
                parameters[index].grad = sum.view(parameters[index].shape).to(parameters[index].dtype);
            }
        }
    }
}
