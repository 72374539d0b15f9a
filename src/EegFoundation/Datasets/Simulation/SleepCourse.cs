using EegFoundation.Recordings;
using EegFoundation.Runtime;

namespace EegFoundation.Datasets.Simulation;

/// <summary>
/// The continuous state behind the stages, second by second. Depth drifts within a stage and changes gradually, not on
/// epoch boundaries, so neighbouring stages overlap as they do in scored sleep.
/// </summary>
internal sealed class SleepCourse
{
    private const double TransitionS = 10;
    private const double DepthSpread = 0.33;
    private const double LevelSpread = 0.2;

    private readonly double[] depth; // 0 is wake, and 1 to 3 are N1 to N3
    private readonly double[] rem; // from 0 to 1

    public SleepCourse(SleepStage[] stages, RandomSource random)
    {
        var seconds = stages.SelectMany(stage => Enumerable.Repeat(stage, StageSequence.EpochS)).ToArray();
        var nominal = Smooth([.. seconds.Select(stage => stage switch
        {
            SleepStage.W => 0.0,
            SleepStage.N2 => 2,
            SleepStage.N3 => 3,
            _ => 1,
        })]);
        depth = [.. nominal.Zip(Drift(seconds.Length, 45, random), (level, drift) => level + (DepthSpread * drift))];
        rem = Smooth([.. seconds.Select(stage => stage == SleepStage.REM ? 1.0 : 0)]);
    }

    public int Seconds => depth.Length;

    /// <summary>A value for each second that follows the given one for each stage, times a slow drift of its own.</summary>
    public double[] Level(RandomSource random, double gain, double w, double n1, double n2, double n3, double rem)
    {
        double[] ladder = [w, n1, n2, n3];
        return [.. Drift(Seconds, 60, random).Select((drift, second) =>
        {
            var position = Math.Clamp(depth[second], 0, 3);
            var rung = Math.Min((int)position, 2);
            var nonRem = double.Lerp(ladder[rung], ladder[rung + 1], position - rung);
            return gain * double.Lerp(nonRem, rem, this.rem[second]) * Math.Exp(LevelSpread * drift);
        })];
    }

    /// <summary>An Ornstein–Uhlenbeck process of unit variance.</summary>
    private static double[] Drift(int seconds, double memoryS, RandomSource random)
    {
        var kept = Math.Exp(-1 / memoryS);
        var value = random.Normal();
        var drift = new double[seconds];
        for (var second = 0; second < seconds; second++)
        {
            drift[second] = value = (kept * value) + (Math.Sqrt(1 - (kept * kept)) * random.Normal());
        }

        return drift;
    }

    // Forwards and then backwards, so that the state neither leads nor lags the stages.
    private static double[] Smooth(double[] values)
    {
        for (var pass = 0; pass < 2; pass++)
        {
            for (var second = 1; second < values.Length; second++)
            {
                values[second] = double.Lerp(values[second - 1], values[second], 1 / TransitionS);
            }

            Array.Reverse(values);
        }

        return values;
    }
}
