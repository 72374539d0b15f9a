using System.Runtime.InteropServices;
using System.Text;
using EegFoundation.Runtime;
using static TorchSharp.torch;

namespace EegFoundation.Mpi;

/// <summary>
/// Every exchange opens with a meeting, at which each rank gives the size of its message or says that it is leaving. So a rank
/// that fails is noticed by the others at their next exchange, and nobody waits for ever. Tensors travel through the host's
/// memory.
/// </summary>
internal sealed class MpiCommunicator : Communicator
{
    private const long Finished = -1,
        Failed = -2;
    private readonly MpiLibrary mpi;
    private long[]? lastMeeting;
    private bool outOfStep;

    public MpiCommunicator(MpiLibrary mpi)
    {
        this.mpi = mpi;
        var hosts = Gather(Environment.MachineName);
        (LocalRank, LocalSize) = (hosts.Take(Rank).Count(host => host == hosts[Rank]), hosts.Count(host => host == hosts[Rank]));
    }

    public override int Rank => mpi.Rank;

    public override int Size => mpi.Size;

    public override int LocalRank { get; }

    public int LocalSize { get; }

    public override bool AllowsOtherThreads => mpi.AllowsOtherThreads;

    public string LibraryName => mpi.Name;

    public override Tensor Gather(Tensor rows)
    {
        using var scope = NewDisposeScope();
        var (own, all) = (rows.detach().cpu().contiguous(), empty([Size * rows.shape[0], .. rows.shape[1..]], rows.dtype));
        Meet(own.bytes.Length, alike: true);
        mpi.Gather(own.bytes, all.bytes);
        return all.to(rows.device).MoveToOuterDisposeScope();
    }

    public override string[] Gather(string text)
    {
        var own = Encoding.UTF8.GetBytes(text);
        var lengths = Meet(own.Length, alike: false);
        var longest = (int)lengths.Max() + 1;
        var all = new byte[Size * longest];
        Array.Resize(ref own, longest);
        mpi.Gather(own, all);
        return [.. lengths.Select((length, rank) => Encoding.UTF8.GetString(all, rank * longest, (int)length))];
    }

    public override void Sum(IReadOnlyList<Tensor> tensors)
    {
        using var noGradient = no_grad();

        // Between one machine's cores a buffer that stays in the cache is fastest; a network or a GPU wants few messages.
        var bufferValues = LocalSize == Size && !tensors.Any(tensor => tensor.is_cuda) ? 1 << 18 : 1 << 24;
        long filled = 0;
        foreach (var group in tensors.GroupBy(tensor => (filled += tensor.numel()) / bufferValues))
        {
            using var scope = NewDisposeScope();
            var flat = cat([.. group.Select(tensor => tensor.flatten())]).@float().cpu();
            Sum(MemoryMarshal.Cast<byte, float>(flat.bytes));
            foreach (
                var (target, sums) in group.Zip(flat.to(group.First().device).split([.. group.Select(tensor => tensor.numel())])))
            {
                target.copy_(sums.view(target.shape));
            }
        }
    }

    public override void Sum(Span<float> values)
    {
        Meet(values.Length, alike: true);
        mpi.Sum(values);
    }

    /// <summary>Ends MPI together with the others. True if rank 0 failed too, and so will say why.</summary>
    public bool Leave(bool failed)
    {
        lastMeeting ??= mpi.Meet(failed ? Failed : Finished);
        mpi.End();
        return lastMeeting[0] == Failed;
    }

    private long[] Meet(long size, bool alike)
    {
        var all = lastMeeting ?? (outOfStep ? [] : mpi.Meet(size));
        if (Array.FindIndex(all, state => state < 0) is >= 0 and var gone)
        {
            lastMeeting = all;
            throw new EegFoundationException($"Rank {gone} has stopped, so this one stops too.");
        }

        // Remembered, since an error in a backward pass reaches the caller only at the next exchange.
        outOfStep |= alike && all.Any(other => other != size);
        return outOfStep
            ? throw new EegFoundationException(
                "The ranks are out of step; they must all run the same program with the same settings.")
            : all;
    }
}
