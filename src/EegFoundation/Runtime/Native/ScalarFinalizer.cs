using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using TorchSharp;

namespace EegFoundation.Runtime;

/// <summary>
/// Takes the place of the finalizer of TorchSharp's <see cref="Scalar"/>, and frees the number some seconds later.
/// </summary>
/// <remarks>
/// For <c>tensor * 2</c> TorchSharp makes a Scalar, passes its native address to libtorch and keeps no reference. A collection
/// that another thread starts then frees the number while libtorch reads it. The Scalar is made inside TorchSharp, so no caller
/// can keep it alive, and .NET has no API to replace a finalizer. Hence this writes to the type's table of virtual methods.
/// </remarks>
internal static unsafe class ScalarFinalizer
{
    // The layout of a type's MethodTable in the 64-bit CoreCLR of this version. Finalize is the first virtual method.
    private const int KnownRuntime = 10, VirtualMethodsOffset = 64;

    // Far longer than libtorch takes to read an argument. A number that waits takes about 100 bytes.
    private static readonly TimeSpan Delay = TimeSpan.FromSeconds(10);

    // Only the finalizer thread touches it.
    private static readonly Queue<(Scalar Number, long Since)> Waiting = new();

    /// <summary>Whether it is in place. It is not on a runtime whose tables we do not know.</summary>
    public static bool IsInstalled => CanInstall && *Slot == Replacement;

    // The address of code in an assembly that can be unloaded must not outlive it.
    private static bool CanInstall =>
        Environment.Version.Major == KnownRuntime
        && Environment.Is64BitProcess
        && RuntimeFeature.IsDynamicCodeCompiled
        && Type.GetType("Mono.RuntimeStructs") is null
        && !typeof(ScalarFinalizer).Assembly.IsCollectible;

    private static nint* Slot => *(nint**)(typeof(Scalar).TypeHandle.Value + VirtualMethodsOffset);

    private static nint Replacement { get; } = (nint)(delegate*<Scalar, void>)&FreeLater;

    [ModuleInitializer]
    [SuppressMessage("Usage", "CA2255", Justification = "It must be in place before the first number is collected.")]
    internal static void Install()
    {
        if (CanInstall)
        {
            *Slot = Replacement;
        }
    }

    /// <summary>Frees the numbers that have waited long enough by the timestamp <paramref name="now"/>.</summary>
    internal static void FreeOverdue(Queue<(Scalar Number, long Since)> waiting, long now)
    {
        while (waiting.TryPeek(out var oldest) && Stopwatch.GetElapsedTime(oldest.Since, now) > Delay)
        {
            waiting.Dequeue().Number.Dispose();
        }
    }

    private static void FreeLater(Scalar number)
    {
        var now = Stopwatch.GetTimestamp();
        Waiting.Enqueue((number, now));
        FreeOverdue(Waiting, now);
    }
}
