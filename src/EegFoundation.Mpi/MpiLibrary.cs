using System.Diagnostics;
using System.Runtime.InteropServices;
using EegFoundation.Runtime;

namespace EegFoundation.Mpi;

/// <summary>
/// The few MPI calls that training needs. Open MPI's handles are addresses of its symbols and MPICH's are small constants; either
/// is passed in a whole register.
/// </summary>
internal sealed unsafe partial class MpiLibrary
{
    private const int ThreadsInTurn = 2,
        LoadNowAndGlobally = 0x102;
    private readonly int firstThread = Environment.CurrentManagedThreadId;
    private readonly nint library,
        world,
        bytes,
        floats,
        sum,
        inPlace;

    /// <summary>Loads the first of <paramref name="names"/> that the system has, and starts MPI.</summary>
    public MpiLibrary(IReadOnlyList<string> names)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new EegFoundationException("Several MPI ranks were started, which works on Linux alone. Start one process.");
        }

        // Open MPI's plug-ins look for its symbols globally, which NativeLibrary.Load does not allow.
        (Name, library) = names
            .Select(name => (name, Handle: Open(name, LoadNowAndGlobally)))
            .FirstOrDefault(opened => opened.Handle != 0);
        if (library == 0)
        {
            throw new EegFoundationException(
                $"This process was started as an MPI rank, but {string.Join(" or ", names)} cannot be loaded. Set "
                    + "EEGFM_MPI_LIBRARY to the launcher's library."
            );
        }

        (world, bytes, floats, sum, inPlace) = NativeLibrary.TryGetExport(library, "ompi_mpi_comm_world", out var openWorld)
            ? (openWorld, Find("ompi_mpi_byte"), Find("ompi_mpi_float"), Find("ompi_mpi_op_sum"), 1)
            : ((nint)0x44000000, (nint)0x4c00010d, (nint)0x4c00040a, (nint)0x58000003, (nint)(-1));
        int granted,
            rank,
            size;
        Check(((delegate* unmanaged<nint, nint, int, int*, int>)Find("MPI_Init_thread"))(0, 0, ThreadsInTurn, &granted));
        Check(((delegate* unmanaged<nint, int*, int>)Find("MPI_Comm_rank"))(world, &rank));
        Check(((delegate* unmanaged<nint, int*, int>)Find("MPI_Comm_size"))(world, &size));
        (Rank, Size, AllowsOtherThreads) = (rank, size, granted >= ThreadsInTurn);
    }

    public string Name { get; }

    /// <summary>Whether MPI granted <c>MPI_THREAD_SERIALIZED</c> or more.</summary>
    public bool AllowsOtherThreads { get; }

    public int Rank { get; }

    public int Size { get; }

    public void Sum(Span<float> values)
    {
        fixed (float* start = values)
        {
            Check(
                ((delegate* unmanaged<nint, float*, int, nint, nint, nint, int>)Find("MPI_Allreduce"))(
                    inPlace,
                    start,
                    values.Length,
                    floats,
                    sum,
                    world));
        }
    }

    public void Gather(ReadOnlySpan<byte> own, Span<byte> all)
    {
        fixed (
            byte* source = own,
                target = all)
        {
            Check(
                ((delegate* unmanaged<byte*, int, nint, byte*, int, nint, nint, int>)Find("MPI_Allgather"))(
                    source,
                    own.Length,
                    bytes,
                    target,
                    own.Length,
                    bytes,
                    world));
        }
    }

    /// <summary>
    /// Every rank's number. A blocking call would spin on its core, for hours if rank 0 is evaluating; this one sleeps.
    /// </summary>
    public long[] Meet(long own)
    {
        // Every exchange opens with a meeting, so this guards them all.
        if (!AllowsOtherThreads && Environment.CurrentManagedThreadId != firstThread)
        {
            throw new EegFoundationException(
                $"{Name} may be called only by the thread that started it, but another one exchanges, as a backward pass on a "
                    + "GPU does. Use an MPI that was built with MPI_THREAD_SERIALIZED.");
        }

        var (all, clock) = (new long[Size], Stopwatch.StartNew());
        var test = (delegate* unmanaged<nint*, int*, byte*, int>)Find("MPI_Test");
        var status = stackalloc byte[64];
        nint request = 0;
        fixed (long* target = all)
        {
            Check(
                ((delegate* unmanaged<long*, int, nint, long*, int, nint, nint, nint*, int>)Find("MPI_Iallgather"))(
                    &own,
                    sizeof(long),
                    bytes,
                    target,
                    sizeof(long),
                    bytes,
                    world,
                    &request));
            for (var done = 0; done == 0; Thread.Sleep(done == 0 && clock.ElapsedMilliseconds > 300 ? 5 : 0))
            {
                Check(test(&request, &done, status));
            }
        }

        return all;
    }

    public void End() => Check(((delegate* unmanaged<int>)Find("MPI_Finalize"))());

    private static void Check(int code)
    {
        if (code != 0)
        {
            throw new EegFoundationException($"MPI failed with the code {code}.");
        }
    }

    [LibraryImport("libdl.so.2", EntryPoint = "dlopen", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint Open(string name, int flags);

    private nint Find(string symbol) => NativeLibrary.GetExport(library, symbol);
}
