using static System.FormattableString;

namespace EegFoundation.Recordings.Edf;

/// <summary>BioSemi's Status channel: its lower 16 bits are the trigger inputs, and the rest is the amplifier's state.</summary>
internal static class StatusTriggers
{
    private const double LongestPulseS = 1;

    /// <summary>
    /// An annotation wherever the inputs change to a code other than 0 and their resting code. The code at the first sample has
    /// no onset.
    /// </summary>
    public static List<Annotation> Find(Recording recording, int channel, Action<long, Span<float>> readStored)
    {
        var runs = Runs(recording, channel, readStored);
        var rest = RestingCode(runs);
        return
        [
            .. runs.Skip(1)
                .Where(run => run.Code != 0 && run.Code != rest)
                .Select(run => new Annotation(run.OnsetS, 0, Invariant($"{run.Code}"))),
        ];
    }

    // Inputs that are not wired stay high, so rest need not be 0. But codes that are held in turn, as for blocks, are all events.
    private static int RestingCode(List<Run> runs)
    {
        if (runs.Count == 0)
        {
            return 0;
        }
        var longest = runs.GroupBy(run => run.Code).MaxBy(same => same.Sum(run => run.DurationS))!.Key;
        var others = runs.FindAll(run => run.Code != longest);
        if (2 * others.Count(run => run.DurationS <= LongestPulseS) > others.Count && others.Any(run => run.Code != 0))
        {
            return longest;
        }

        // Held codes set bits on top of the unwired upper byte.
        var common = runs.Where(run => run.Code != 0).Aggregate(0xFFFF, (bits, run) => bits & run.Code);
        return common > 0xFF ? common : 0;
    }

    private static List<Run> Runs(Recording recording, int channel, Action<long, Span<float>> readStored)
    {
        var (runs, block, rateHz) = (new List<Run>(), new float[1 << 16], recording.Channels[channel].RateHz);
        long first = 0;
        foreach (var segment in recording.Segments)
        {
            var count = Math.Min((long)Math.Round(segment.DurationS * rateHz), recording.Channels[channel].SampleCount - first);
            for (long done = 0; done < count; done += block.Length)
            {
                var values = block.AsSpan(0, (int)Math.Min(block.Length, count - done));
                readStored(first + done, values);
                for (var i = 0; i < values.Length; i++)
                {
                    var code = (int)values[i] & 0xFFFF;
                    if (runs.Count == 0 || code != runs[^1].Code)
                    {
                        runs.Add(new Run(code, segment.FromS + ((done + i) / rateHz)));
                    }
                    runs[^1].DurationS += 1 / rateHz;
                }
            }
            first += count;
        }
        return runs;
    }

    private sealed record Run(int Code, double OnsetS)
    {
        public double DurationS { get; set; }
    }
}
