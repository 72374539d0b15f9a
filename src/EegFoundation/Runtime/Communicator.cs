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
}
