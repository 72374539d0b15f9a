using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace EegFoundation.Preprocessing;

/// <summary>
/// One pass of a filter's second-order sections over eight signals at once, one in each lane of a vector. The filter's gain is
/// left to the caller.
/// </summary>
internal sealed unsafe class BiquadCascade
{
    private readonly BiquadStage[] stages;

    /// <summary>Starts as if the input had always been <paramref name="level"/>.</summary>
    public BiquadCascade(SosFilter filter, Lanes level)
    {
        stages = new BiquadStage[filter.UnitSections.Count];
        for (var i = 0; i < stages.Length; i++)
        {
            stages[i] = new BiquadStage(filter.UnitSections[i], level);
            level *= filter.UnitSections[i].DcGain;
        }
    }

    /// <summary>Filters <paramref name="steps"/> in place, going on from the steps of the call before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Span<Lanes> steps, bool backwards)
    {
        var (first, direction) = backwards ? (steps.Length - 1, -1) : (0, 1);
        fixed (Lanes* start = steps)
        {
            if (Vector512.IsHardwareAccelerated)
            {
                RunWhole(start + first, direction, steps.Length);
            }
            else
            {
                NarrowBiquads.Run(stages, start + first, direction, steps.Length);
            }
        }
    }

    // Four steps at a time, so that a stage's coefficients and state are loaded once for all four.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunWhole(Lanes* at, nint direction, int count)
    {
        for (; count >= 4; count -= 4, at += 4 * direction)
        {
            var (a, b, c, d) = (at[0], at[direction], at[2 * direction], at[3 * direction]);
            foreach (ref var stored in stages.AsSpan())
            {
                var stage = stored;
                (a, b, c, d) = (stage.Next(a), stage.Next(b), stage.Next(c), stage.Next(d));
                (stored.Delay1, stored.Delay2) = (stage.Delay1, stage.Delay2);
            }

            (at[0], at[direction], at[2 * direction], at[3 * direction]) = (a, b, c, d);
        }

        for (; count > 0; count--, at += direction)
        {
            foreach (ref var stage in stages.AsSpan())
            {
                *at = stage.Next(*at);
            }
        }
    }
}
