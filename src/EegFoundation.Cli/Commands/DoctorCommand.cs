using System.CommandLine;
using EegFoundation.Diagnostics;
using EegFoundation.Mpi;
using EegFoundation.Runtime;

namespace EegFoundation.Cli.Commands;

/// <summary>Unlike the other commands, it goes on when libtorch or MPI does not load.</summary>
internal static class DoctorCommand
{
    public static Command Create()
    {
        var command = new Command("doctor", "Names the back end and devices, and holds a device's results against the CPU's.");
        Array.ForEach(Flags.Compute, command.Add);
        command.SetAction((parsed, cancellation) =>
        {
            var context = Flags.PlainContext(parsed, cancellation);
            var mpi = Doctor.Attempt("MPI", () => DescribeJob(context = Job.Join(context)));
            var report = Doctor.Examine(context, Flags.ThreadCount(parsed, context), [mpi]);

            // Each rank has a device of its own, so one with a fault speaks too.
            if (context.Communicator.Writes)
            {
                Console.WriteLine(report);
            }
            else if (!report.IsHealthy)
            {
                Console.Error.WriteLine($"rank {context.Communicator.Rank}:\n{report}");
            }

            return Task.FromResult(report.IsHealthy ? 0 : 1);
        });
        return command;
    }

    private static string DescribeJob(RunContext context) =>
        context.Communicator is MpiCommunicator job
            ? $"{job.Size} ranks, {job.LocalSize} on this machine, with {job.LibraryName}; "
                + (job.AllowsOtherThreads ? "any thread may call it" : "only its first thread may call it")
            : "one process, which needs none. To try MPI, run this command under mpirun or srun";
}
