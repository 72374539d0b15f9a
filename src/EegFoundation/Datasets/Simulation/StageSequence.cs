using EegFoundation.Recordings;
using EegFoundation.Runtime;
using static EegFoundation.Recordings.SleepStage;

namespace EegFoundation.Datasets.Simulation;

/// <summary>
/// Draws a night's stages: cycles of about 90 minutes in which N3 gives way to REM towards morning, broken by awakenings.
/// A shorter night is one compressed cycle, so that seven epochs are enough to hold every stage.
/// </summary>
internal static class StageSequence
{
    public const int EpochS = 30;

    private const double EpochsPerCycle = 180;
    private const double InterruptionsPerEpoch = 0.045;

    public static SleepStage[] Draw(int epochs, RandomSource random)
    {
        var cycles = Math.Max(1, (int)Math.Round(epochs / EpochsPerCycle));
        var bouts = Bouts(cycles).Select(bout => (bout.Stage, Weight: bout.Minutes * random.Uniform(0.7, 1.3))).ToArray();
        var epochsPerWeight = Math.Max(0, epochs - bouts.Length) / bouts.Sum(bout => bout.Weight);
        var stages = new List<SleepStage>();
        var end = 0.0;
        foreach (var (stage, weight) in bouts)
        {
            end += 1 + (weight * epochsPerWeight);
            stages.Add(stage);
            while (stages.Count < Math.Round(end))
            {
                var interrupted = stage != W && random.Uniform() < InterruptionsPerEpoch;
                stages.AddRange((interrupted ? Interruption(stage, random) : [stage]).Take((int)Math.Round(end) - stages.Count));
            }
        }

        return [.. stages.Take(epochs)];
    }

    private static IEnumerable<(SleepStage Stage, double Minutes)> Bouts(int cycles)
    {
        yield return (W, 8 + (2 * cycles));
        for (var cycle = 0; cycle < cycles; cycle++)
        {
            var lateness = (cycle + 0.5) / cycles;
            yield return (N1, cycle == 0 ? 6 : 3);
            yield return (N2, 16 + (12 * lateness));
            yield return (N3, 36 * Math.Pow(1 - lateness, 1.2));
            yield return (N2, 10 + (10 * lateness));
            yield return (REM, 6 + (24 * lateness));
            yield return (W, cycle == cycles - 1 ? 4 : 1);
        }
    }

    private static IEnumerable<SleepStage> Interruption(SleepStage stage, RandomSource random) =>
        stage == N3
            ? Enumerable.Repeat(N2, 1 + random.Next(3))
            : Enumerable.Repeat(W, random.Next(3)).Concat(Enumerable.Repeat(N1, 1 + random.Next(2)));
}
