using static TorchSharp.torch;

namespace EegFoundation.Runtime;

/// <summary>Joins the processes that share a job. This base is the case of one process, where nothing need be done.</summary>
internal class Communicator
{
    public static Communicator OneProcess { get; } = new();

    public virtual int Rank => 0;

    public virtual int Size => 1;

    /// <summary>Its number among the processes of its own machine.</summary>
    public virtual int LocalRank => 0;

    /// <summary>Whether a thread other than the one that joined the job may exchange, one at a time.</summary>
    public virtual bool AllowsOtherThreads => false;

    /// <summary>Whether this is the process that writes a run's files.</summary>
    public bool Writes => Rank == 0;

    /// <summary>Every process's rows, in order of rank. No gradient flows through it.</summary>
    public virtual Tensor Gather(Tensor rows) => rows.detach();

    public virtual string[] Gather(string text) => [text];

    /// <summary>Replaces each tensor with its sum over all processes.</summary>
    public virtual void Sum(IReadOnlyList<Tensor> tensors) { }

    /// <summary>Replaces each value with its sum over all processes. It makes no call to libtorch.</summary>
    public virtual void Sum(Span<float> values) { }

    public void WaitForAll() => Gather("");

    public bool Any(bool condition) => Gather($"{condition}").Contains($"{true}");
}
