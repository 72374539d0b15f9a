using static System.FormattableString;

namespace EegFoundation.Recordings.Edf;

/// <summary>BioSemi's Status channel: its lower 16 bits are the trigger inputs, and the rest is the amplifier's state.</summary>
internal static class StatusTriggers
{
    /// <summary>
    /// An annotation wherever the inputs change to a code other than 0. The code at the first sample is their resting state.
    /// </summary>
    public static List<Annotation> Find(Recording recording, int channel, Action<long, Span<float>> readStored)
    {
        var (triggers, block, rateHz) = (new List<Annotation>(), new float[1 << 16], recording.Channels[channel].RateHz);
        long first = 0;
        int? before = null;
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
                    if (code != 0 && code != (before ?? code))
                    {
                        triggers.Add(new Annotation(segment.FromS + ((done + i) / rateHz), 0, Invariant($"{code}")));
                    }
                    before = code;
                }
            }
            first += count;
        }
        return triggers;
    }
}
