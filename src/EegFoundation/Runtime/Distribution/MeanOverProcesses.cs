using static TorchSharp.torch;

namespace EegFoundation.Runtime;

/// <summary>
/// The mean of a tensor over all processes. Its gradient is the mean of theirs, so all must go backward through it.
/// </summary>
internal sealed class MeanOverProcesses : autograd.SingleTensorFunction<MeanOverProcesses>
{
    public override string Name => nameof(MeanOverProcesses);

    public override Tensor forward(autograd.AutogradContext ctx, params object[] vars)
    {
        ctx.save_data(Name, vars[1]);
        return Average((Tensor)vars[0], (Communicator)vars[1]);
    }

    public override List<Tensor> backward(autograd.AutogradContext ctx, Tensor grad_output) =>
        [.. Gradients.HandOver(grad_output, () => [TryAverage(grad_output, (Communicator)ctx.get_data(Name))]), null!];

    private static Tensor TryAverage(Tensor values, Communicator communicator)
    {
        try
        {
            return Average(values, communicator);
        }
        catch (EegFoundationException)
        {
            // No exception may cross libtorch's frames. The step's next exchange throws it again.
            return values.clone();
        }
    }

    private static Tensor Average(Tensor values, Communicator communicator)
    {
        var share = values.detach() / communicator.Size;
        communicator.Sum([share]);
        return share;
    }
}
