using System.Diagnostics;
using System.Runtime.CompilerServices;
using EegFoundation.Runtime;
using TorchSharp;

namespace EegFoundation.Tests.Runtime;

public sealed class ScalarFinalizerTests
{
    [Fact]
    public void A_number_that_was_collected_can_still_be_read()
    {
        Assert.True(ScalarFinalizer.IsInstalled);

        // Many rounds, since .NET compiles a method anew once it is called often, and then writes to the same table.
        for (var round = 0; round < 5; round++)
        {
            var dropped = Drop(count: 200);
            GC.Collect();
            GC.WaitForPendingFinalizers();

            for (var value = 0; value < dropped.Length; value++)
            {
                Assert.True(dropped[value].TryGetTarget(out var number));
                Assert.Equal(value, number.ToDouble());
            }
        }

        Assert.True(ScalarFinalizer.IsInstalled);
    }

    [Fact]
    public void Numbers_are_freed_once_they_have_waited()
    {
        using Scalar old = 1.0, recent = 2.0;
        var waiting = new Queue<(Scalar, long)>([(old, 0), (recent, 55 * Stopwatch.Frequency)]);

        ScalarFinalizer.FreeOverdue(waiting, now: 60 * Stopwatch.Frequency);

        Assert.True(IsFreed(old));
        Assert.False(IsFreed(recent));
        Assert.Single(waiting);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference<Scalar>[] Drop(int count) =>
        [.. Enumerable.Range(0, count).Select(value => new WeakReference<Scalar>((double)value, trackResurrection: true))];

    private static bool IsFreed(Scalar number) => Record.Exception(() => number.ToDouble()) is InvalidOperationException;
}
