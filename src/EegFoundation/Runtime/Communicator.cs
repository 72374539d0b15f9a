using static TorchSharp.torch;

namespace EegFoundation.Runtime;

/// <summary>
/// Joins the processes that share a training batch. This base is the case of one process, where nothing need be done.
/// </summary>
internal class Communicator
{
    public static Communicator OneProcess { get; } = new();

    public virtual int Rank => 0;

    public virtual int Size => 1;

    /// <summary>Every process's rows, in order of rank. No gradient flows through it.</summary>
    public virtual Tensor Gather(Tensor rows) => rows.detach();

    /// <summary>Replaces each tensor with its sum over all processes.</summary>
    public virtual void Sum(IReadOnlyList<Tensor> tensors)
    {
    }

/// <summary>The mean over all processes. Its gradient is the mean of theirs, so every process must go backward through it.</summary>
public Tensor Mean(Tensor values) => MeanOverProcesses.apply(values, this);

private sealed class MeanOverProcesses : autograd.SingleTensorFunction<MeanOverProcesses>
{
    public override string Name => nameof(MeanOverProcesses);

    public override Tensor forward(autograd.AutogradContext ctx, params object[] vars)
    {
        ctx.save_data(Name, vars[1]);
        return Average((Tensor)vars[0], (Communicator)vars[1]);
    }

    public override List<Tensor> backward(autograd.AutogradContext ctx, Tensor grad_output) => [Average(grad_output, (Communicator)ctx.get_data(Name)), null!];

    private static Tensor Average(Tensor values, Communicator communicator)
    {
        var share = values.detach() / communicator.Size;
        communicator.Sum([share]);
        return share;
    }
}
}
