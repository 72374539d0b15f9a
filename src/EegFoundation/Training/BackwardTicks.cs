using static TorchSharp.torch;

namespace EegFoundation.Training;

/// <summary>
/// Calls back between the layers of a backward pass, for which TorchSharp has no hooks. Before each layer of the forward pass it
/// records a node that is joined to nothing else. Given as further roots, these run in their turn, since autograd takes the
/// newest node first. No value or gradient of the network passes through them.
/// </summary>
internal sealed class BackwardTicks(nn.Module network, Device device, Action onTick) : IDisposable
{
    private readonly List<Tensor> roots = [];

    /// <summary>They have no values, and so can stand for their own gradients.</summary>
    public IReadOnlyList<Tensor> Roots => roots;

    public Tensor[] Record(Func<Tensor[]> forward)
    {
        var anchor = empty([0], device: device, requires_grad: true);
        var hooks = network.modules()
            .OfType<nn.Module<Tensor, Tensor>>()
            .Where(layer => layer.parameters(recurse: false).Any(parameter => parameter.ndim > 1))
            .Select(layer => layer.register_forward_pre_hook((_, input) =>
            {
                if (is_grad_enabled())
                {
                    roots.Add(Tick.apply(anchor, onTick).DetachFromDisposeScope());
                }

                return input;
            }))
            .ToList();
        try
        {
            return forward();
        }
        finally
        {
            hooks.ForEach(hook => hook.remove());
        }
    }

    public void Dispose() => roots.ForEach(root => root.Dispose());

    private sealed class Tick : autograd.SingleTensorFunction<Tick>
    {
        public override string Name => nameof(Tick);

        public override Tensor forward(autograd.AutogradContext ctx, params object[] vars)
        {
            ctx.save_data(Name, vars[1]);
            return empty([0], device: ((Tensor)vars[0]).device);
        }

        public override List<Tensor> backward(autograd.AutogradContext ctx, Tensor grad_output)
        {
            grad_output.Dispose();
            ((Action)ctx.get_data(Name))();
            return [null!, null!];
        }
    }
}
