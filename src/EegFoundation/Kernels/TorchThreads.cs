using System.Runtime.InteropServices;
using TorchSharp;

namespace EegFoundation.Kernels;

/// <summary>Runs managed work on libtorch's OpenMP threads, since those would spin beside any others.</summary>
internal static unsafe class TorchThreads
{
    private static readonly nint RunOnThreads =
        OperatingSystem.IsLinux()
        && NativeLibrary.TryLoad("libtorch_cpu.so", out var library)
        && NativeLibrary.TryGetExport(library, "GOMP_parallel", out var address)
            ? address
            : 0;

    public static bool IsAvailable => RunOnThreads != 0;

    /// <summary>Calls <paramref name="work"/> once for each share. It must not throw.</summary>
    public static void Share(int shares, Action<int> work)
    {
        var taken = -1;
        using var job = new GCHandle<Action>(() =>
        {
            for (int share; (share = Interlocked.Increment(ref taken)) < shares;)
            {
                work(share);
            }
        });
        var run = (delegate* unmanaged<delegate* unmanaged<nint, void>, nint, int, int, void>)RunOnThreads;

        // The whole team or one thread: OpenMP ends the threads that a smaller team leaves over, and must start them again.
        run(&Work, GCHandle<Action>.ToIntPtr(job), shares == 1 ? 1 : torch.get_num_threads(), 0);
    }

    [UnmanagedCallersOnly]
    private static void Work(nint job) => GCHandle<Action>.FromIntPtr(job).Target();
}
