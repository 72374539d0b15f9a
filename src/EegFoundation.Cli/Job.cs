using EegFoundation.Mpi;
using EegFoundation.Runtime;

namespace EegFoundation.Cli;

/// <summary>The MPI job, for the commands that take part in one.</summary>
internal static class Job
{
    private static MpiSession? session;

    /// <summary>Only rank 0 keeps its standard output.</summary>
    public static RunContext Join(RunContext context)
    {
        session = MpiSession.Start();
        if (session.Rank > 0)
        {
            Console.SetOut(TextWriter.Null);
        }

        return session.Join(context);
    }

    /// <summary>Leaves the job, and shows <paramref name="failure"/> unless rank 0 shows its own.</summary>
    public static void Leave(string? failure)
    {
        if (session?.Leave(failure is not null) != false && failure is not null)
        {
            Console.Error.WriteLine(session is { Rank: > 0 } ? $"rank {session.Rank}: {failure}" : failure);
        }
    }
}
