using EegFoundation.Runtime;
using EegFoundation.Training;
using TorchSharp;
using static TorchSharp.torch;

namespace EegFoundation.Tests.Training;

public sealed class GradientExchangeContractTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Gradients_are_summed_once_and_during_the_pass_if_threads_are_allowed(bool allowsThreads)
    {
        using var scope = NewDisposeScope();
        var (device, twin) = (Devices.Resolve(Tiny.OnTestDevice), new Twin(allowsThreads));
        using var network = nn.Sequential(nn.Linear(4, 4), nn.Tanh(), nn.Linear(4, 4), nn.Tanh(), nn.Linear(4, 4)).to(device);
        var (parameters, unused) = (network.parameters().ToList(), nn.Parameter(ones(3, device: device)));
        var (input, sentEarly) = (randn(5, 4).to(device), false);
        network.call(input).sum().backward();
        var ofOnePass = parameters.ConvertAll(parameter => parameter.grad.clone());

        // The probe runs at the very end of the pass, and holds it until something is sent.
        using var first = nn.Sequential(nn.Linear(4, 4)).to(device);
        using var probe = new BackwardTicks(first, device, () => sentEarly = twin.Sent.Wait(allowsThreads ? 10_000 : 0));
        probe.Record(() => [first.call(input)]);
        using var exchange = new GradientExchange(network, [unused, .. parameters], twin, bucketValues: 8);
        var loss = exchange.Forward(() => [network.call(input).sum()])[0];
        exchange.Backward([loss, .. probe.Roots], [ones_like(loss), .. probe.Roots.Select(root => root.detach())]);

        Assert.Equal(allowsThreads, sentEarly);
        Assert.Null(unused.grad);
        Assert.All(parameters, (parameter, index) => Reference.AssertClose(ofOnePass[index] * 4, parameter.grad, 1e-5));
    }

    // A second process with the same gradients.
    private sealed class Twin(bool allowsThreads) : Communicator
    {
        private readonly TaskCompletionSource sent = new();

        public Task Sent => sent.Task;

        public override bool AllowsOtherThreads => allowsThreads;

        public override void Sum(Span<float> values)
        {
            foreach (ref var value in values)
            {
                value *= 2;
            }

            sent.TrySetResult();
        }

        public override void Sum(IReadOnlyList<Tensor> tensors)
        {
            tensors.ToList().ForEach(values => values.mul_(2));
            sent.TrySetResult();
        }
    }
}
